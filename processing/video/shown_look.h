#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// One look of one showing. Each of these gets its own small image.
struct ShownLook {
  const PlannedLabel *showing = nullptr;
  const LabelLook *look = nullptr;
  /// The time in which this is the showing's look.
  Span holds = Span::always();
  /// The time in which it may be seen, which includes the cross-fades with its neighbours.
  Span mayBeSeen = Span::always();
};

/// The showings must outlive the result.
std::vector<ShownLook> shownLooksOf(const PlannedLabels &showings);

} // namespace tl
