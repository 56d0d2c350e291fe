#pragma once

namespace tl {

/// Tells the processor that this memory will soon be read, so that it can wait for several places at once. It
/// changes no result, and does nothing with a compiler that has no way to say so.
inline void prefetch([[maybe_unused]] const void *address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

} // namespace tl
