#pragma once

#include "core/model/schedule.h"

namespace tl {

/// What keeps a label from being shown, at the place where the least does.
struct Hindrance {
  /// From the farthest from being shown to the nearest.
  enum class Kind {
    NotInView,
    InViewTooBriefly,
    InTheWay,      ///< At every place.
    TooLittleTime, ///< Between the things that are in its way before and after.
    Pause,
    Limit,
    NoCause, ///< It has room, but could not come or go for a visible reason, or that would not pay.
  };

  Kind kind = Kind::NotInView;
  std::vector<int> labels = {}; ///< Those that block the most places come first.
  std::vector<int> obstacles = {};
};

/// Why none of these presences is shown throughout the span, beside these showings.
Hindrance hindranceOf(const std::vector<int> &presences, Span span, const Instance &instance,
                      const Showings &showings, const Rules &rules);

} // namespace tl
