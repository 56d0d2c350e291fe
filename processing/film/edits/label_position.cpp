#include "processing/film/edits/label_position.h"

namespace tl {
namespace {

/// A name that lies nearer to its line is on it.
constexpr double kPixelsOffLine = 3;

} // namespace

LabelPosition LabelPosition::of(const PlannedLabel &label, Time time) {
  const Point anchor = label.anchor.at(time);
  if (label.firstLook().outline.empty()) {
    const Box box = label.box();
    const Point centre = box.centre();
    return {
        anchor, centre, {2 * centre.x / std::max(1.0, box.width), 2 * centre.y / std::max(1.0, box.height)}};
  }
  const TurnedBox &middle = *std::ranges::min_element(
      label.firstLook().outline, {}, [](const TurnedBox &box) { return box.centre.length(); });
  const double across = dot(middle.centre, middle.across());
  // The step along the text tells the two ways of reading apart.
  return {anchor,
          middle.across() * across + middle.along,
          {0, std::abs(across) < kPixelsOffLine ? 0 : std::copysign(1.0, across)},
          true};
}

} // namespace tl
