#pragma once

namespace tl {

/// Puts a result that is whole in the place of an older one. All of a run's swaps go in before any is
/// settled, and one that is destroyed before it is settled puts the older result back.
class Swap {
public:
  Swap() = default;
  Swap(const Swap &) = delete;
  Swap &operator=(const Swap &) = delete;
  virtual ~Swap() = default;

  virtual void swapIn() = 0;
  virtual void settle() = 0;
};

} // namespace tl
