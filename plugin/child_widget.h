#pragma once

#include <memory>

namespace tl {

/// Makes a widget or a layout that its parent owns.
template <typename Widget, typename... Arguments>
Widget *child(Arguments &&...arguments) {
  return std::make_unique<Widget>(std::forward<Arguments>(arguments)...).release();
}

} // namespace tl
