#pragma once

#include "core/model/span.h"

namespace tl {

/// A part of an interval of time, in shares of its length.
struct PartOfInterval {
  double from = 0;
  double to = 1;

  bool empty() const { return to <= from; }
};

/// A *chord* is the straight line between the values that a margin has at the two ends of an interval. This
/// returns the part of the interval in which the chords of all margins lie above a level.
template <typename Margins>
PartOfInterval whereChordsExceed(double level, const Margins &atStart, const Margins &atEnd) {
  PartOfInterval part;
  for (std::size_t i = 0; i < atStart.size(); ++i) {
    const double before = atStart[i] - level;
    const double after = atEnd[i] - level;
    if (before <= 0 && after <= 0)
      return {.from = 1, .to = 0};
    if (before <= 0)
      part.from = std::max(part.from, before / (before - after));
    else if (after <= 0)
      part.to = std::min(part.to, before / (before - after));
  }
  return part;
}

/// Returns the milliseconds that a part of a span reaches into.
inline Span spanOfPart(PartOfInterval part, Span whole) {
  if (part.empty())
    return {};
  const auto length = double(whole.length());
  return {whole.start + Time(std::floor(part.from * length)),
          whole.start + Time(std::ceil(part.to * length))};
}

} // namespace tl
