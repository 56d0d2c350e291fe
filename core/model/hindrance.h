#pragma once

#include "core/model/schedule.h"

namespace tl {

/// What keeps a label from being shown, judged at the place where it comes nearest to being shown.
struct Hindrance {
  /// The kinds are ordered from the farthest from being shown to the nearest.
  enum class Kind {
    NotInView,
    InViewTooBriefly, ///< The label is in view for less than its shortest showing.
    InTheWay,         ///< A label or an obstacle is in the way at every place.
    TooLittleTime,    ///< The time between the things that are in its way is less than its shortest showing.
    Pause,            ///< Another showing of the label or of its street is too near in time.
    Limit,            ///< As many labels are shown as k allows.
    NoCause,          ///< It has room, but could not come or go for a visible reason, or that would not pay.
  };

  Kind kind = Kind::NotInView;
  std::vector<int> labels = {};    ///< The labels in the way. Those that block the most places come first.
  std::vector<int> obstacles = {}; ///< The obstacles in the way, in the same order.
};

/// Says why none of these presences could be shown throughout the span, beside these showings.
Hindrance hindranceOf(const std::vector<int> &presences, Span span, const Instance &instance,
                      const Showings &showings, const Rules &rules);

} // namespace tl
