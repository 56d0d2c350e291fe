#pragma once

#include <memory>

namespace tl {

/// The parent owns it.
template <typename Widget, typename... Arguments>
Widget *child(Arguments &&...arguments) {
  return std::make_unique<Widget>(std::forward<Arguments>(arguments)...).release();
}

} // namespace tl
