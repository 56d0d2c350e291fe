#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// This is one look of one showing. Each gets its own small image.
struct ShownLook {
  const PlannedLabel *showing = nullptr;
  const LabelLook *look = nullptr;
  /// During this span, the showing has this look.
  Span holds = Span::always();
  /// During this span the look may be seen, which includes the cross-fades with its neighbours.
  Span mayBeSeen = Span::always();
};

/// Returns all looks of the showings, which must outlive the result.
std::vector<ShownLook> shownLooksOf(const PlannedLabels &showings);

} // namespace tl
