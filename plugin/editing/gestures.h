#pragma once

#include "plugin/editing/subject.h"

/// Each of these returns the row that a click adds to the edits, or nothing where the click makes no sense.
namespace tl::gestures {

std::optional<EditRow> showNow(const Subject &subject, const FilmMoment &moment);
std::optional<EditRow> hideNow(const Subject &subject, const FilmMoment &moment);
std::optional<EditRow> hideAlways(const Subject &subject, const FilmMoment &moment);
std::optional<EditRow> putAside(const Subject &subject, Point side, const FilmMoment &moment);
/// Moves the label to the place whose middle is nearest to these pixels.
std::optional<EditRow> moveTo(const Subject &subject, Point pixels, const FilmMoment &moment);

} // namespace tl::gestures
