#pragma once

#include "core/model/span.h"

namespace tl {

enum class Model {
  AM1, ///< An activity is the whole presence.
  AM2, ///< An activity is a prefix of the presence, with a cause at its end.
  AM3, ///< An activity is any part of the presence, with a cause at both ends.
};

/// What makes a schedule valid. None of the limits is ever a cause for a start or an end.
struct Rules {
  Model model = Model::AM3;
  int maxActive = 0; ///< k; 0 is no limit.
  Time minDuration = 1000;
  Time minHidden = 0; ///< The least time between two activities of one label.
  /// If above 0, any two showings of a label are this far apart, and in AM3 a visit may hold several.
  Time returnAfter = 0;
  Time returnCost = 1000; ///< What each showing after a visit's first costs, in time at the label's weight.

  /// Whether a label may return within a visit. The end of its pause is then a cause for a start.
  bool hasReturns() const { return returnAfter > 0 && model == Model::AM3; }
  Time pause() const { return std::max(minHidden, returnAfter); }
};

} // namespace tl
