#include "core/events/tilted_letters.h"

#include "core/events/chords.h"
#include "core/events/conditions.h"

namespace tl {
namespace {

/// Letters of the least height may be squeezed to this share of their width, and higher ones to the same
/// pixels.
constexpr double kNarrowestLetters = 0.7;

/// Returns when `marginIn(view)` is positive, which changes evenly from one of the tilted views to the next.
SpanSet whenMarginIsPositive(const TiltedViews &views, const Track &anchor, const SpanSet &windows,
                             const auto &marginIn) {
  SpanSet found;
  for (const Span window : windows) {
    Time lastTime = window.start;
    std::array<double, 1> lastMargin{};
    views.follow(anchor, window, [&](const PreparedView &view, Point) {
      const std::array margin{marginIn(view)};
      append(found, spanOfPart(whereChordsExceed(0, lastMargin, margin), {lastTime, view.time}));
      lastTime = view.time;
      lastMargin = margin;
    });
  }
  return found;
}

Point unitStepOnScreen(Point stepOnMap, Point position, const PreparedView &view) {
  const Point step = view.tilt.stepOnScreen(view.toFlat(position), view.rotation.apply(stepOnMap));
  return step * (1 / step.length());
}

} // namespace

double spareHeightOfLetters(const Footprint &footprint, const PreparedView &view) {
  const Point anchor = view.toFlat(footprint.anchor.at(0));
  double lowest = HUGE_VAL;
  for (const TurnedBox &onMap : footprint.ribbon) {
    const TurnedBox piece = onMap.turned(view.rotation);
    for (const double end : {-0.5, 0.5}) {
      const Point flat = anchor + piece.centre + piece.along * (end * piece.size.x);
      // A letter's height is measured at a right angle to its line on the screen, however it is slanted.
      const Point along = view.tilt.stepOnScreen(flat, piece.along);
      const Point up = view.tilt.stepOnScreen(flat, piece.across() * footprint.letterHeight);
      lowest = std::min(lowest, cross(along, up) / along.length());
      // A name that runs into the picture keeps its height, but its letters get too narrow to be read.
      lowest = std::min(lowest, along.length() * footprint.letterHeight / kNarrowestLetters);
    }
  }
  return lowest - std::min(kLeastLetterHeight, footprint.letterHeight) + kTouch;
}

Point directionOnScreen(double direction, Point position, const PreparedView &view) {
  return unitStepOnScreen(Rotation::ofDegrees(-direction).apply({1, 0}), position, view);
}

SpanSet whenLettersAreHighEnough(const TiltedViews &views, const Footprint &footprint,
                                 const SpanSet &windows) {
  return whenMarginIsPositive(views, footprint.anchor, windows, [&](const PreparedView &view) {
    return spareHeightOfLetters(footprint, view);
  });
}

SpanSet whenLeaningLessUnderTilt(const TiltedViews &views, const Footprint &footprint, double direction,
                                 double limit, const SpanSet &windows) {
  const Point onMap = Rotation::ofDegrees(-direction).apply({1, 0});
  const double leastCosine = std::cos(radians(limit));
  return whenMarginIsPositive(views, footprint.anchor, windows, [&](const PreparedView &view) {
    return unitStepOnScreen(onMap, footprint.anchor.at(0), view).x - leastCosine;
  });
}

} // namespace tl
