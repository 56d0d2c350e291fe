#include "processing/film/cards/card_room.h"

#include "core/camera/ground_and_screen.h"

namespace tl {
namespace {

/// A label fades for this many milliseconds, unless the export is told otherwise.
constexpr Time kFadeOfCard = 300;
/// A card is shown before and after its hold only while its stop is within this many pixels of where it
/// rests.
constexpr double kMostPixelsFromRest = 40;
/// A card keeps this many pixels from what it must not touch, since its stored place is rounded.
constexpr double kClearanceOfCard = 0.5;

/// Returns for how long a card may be shown in the flight that lasts from `rest` to `farEnd`, in either
/// direction.
Time timeNearRest(const Camera &camera, Point stop, Time rest, Time farEnd) {
  constexpr Time kStep = 20;
  const Time direction = farEnd < rest ? -1 : 1;
  // Two cards never share a flight's middle, so they never count together against MAX_ACTIVE.
  const Time most = std::min(kFadeOfCard, std::abs(farEnd - rest) / 3);
  const Point atRest = camera.at(double(rest)).toScreen(stop);
  Time time = 0;
  while (time + kStep <= most &&
         (camera.at(double(rest + direction * (time + kStep))).toScreen(stop) - atRest).length() <=
             kMostPixelsFromRest)
    time += kStep;
  return time;
}

/// Returns the bounds of where a point of the map is on the screen during a span.
Box sweepOf(Point stop, const Camera &camera, Span span) {
  const auto at = [&](Time time) { return Box().moved(camera.at(double(time)).toScreen(stop)); };
  Box sweep = at(span.start).hull(at(span.end));
  auto keyframe = std::ranges::upper_bound(camera.keyframes(), span.start, {}, &Keyframe::time);
  for (; keyframe != camera.keyframes().end() && keyframe->time < span.end; ++keyframe)
    sweep = sweep.hull(at(keyframe->time));
  return sweep;
}

} // namespace

CardRoom::CardRoom(const MapCamera &camera, std::size_t hold, const Box &frame,
                   const std::vector<Box> &covers, double gap)
    : mGap(gap), mTaken{Box().grown(gap)} {
  const std::vector<StopHold> &holds = camera.holds;
  const Span span = holds[hold].span;
  mStop = camera.travellerAt(span.start).position;
  mEndsOfHold = {Keyframe{.time = span.start, .view = camera.camera.at(double(span.start))},
                 Keyframe{.time = span.end, .view = camera.camera.at(double(span.end))}};
  const Time before = hold > 0 ? holds[hold - 1].span.end : span.start;
  const Time after = hold + 1 < holds.size() ? holds[hold + 1].span.start : span.end;
  mLifetime = {span.start - timeNearRest(camera.camera, mStop, span.start, before),
               span.end + timeNearRest(camera.camera, mStop, span.end, after)};
  const Box sweep = sweepOf(mStop, camera.camera, mLifetime);
  const Point sway{sweep.width, sweep.height};
  mFrame = Box::around(frame.centre() - sweep.centre(), Point{frame.width, frame.height} - sway);
  for (const Box &cover : covers)
    mTaken.push_back(Box::around(cover.centre() - sweep.centre(), Point{cover.width, cover.height} + sway));
}

/// The nearest free place lies as wanted, or against an edge, along each axis. So only those are tried.
std::optional<Box> CardRoom::freePlaceNearest(const Box &wanted) const {
  std::vector<double> lefts{wanted.left, mFrame.left + kClearanceOfCard,
                            mFrame.right() - wanted.width - kClearanceOfCard};
  std::vector<double> bottoms{wanted.bottom, mFrame.bottom + kClearanceOfCard,
                              mFrame.top() - wanted.height - kClearanceOfCard};
  for (const Box &taken : mTaken) {
    lefts.insert(lefts.end(),
                 {taken.right() + kClearanceOfCard, taken.left - wanted.width - kClearanceOfCard});
    bottoms.insert(bottoms.end(),
                   {taken.top() + kClearanceOfCard, taken.bottom - wanted.height - kClearanceOfCard});
  }
  std::optional<Box> nearest;
  double leastShift = HUGE_VAL;
  for (const double left : lefts) {
    for (const double bottom : bottoms) {
      const Point shift{left - wanted.left, bottom - wanted.bottom};
      const Box place = wanted.moved(shift);
      if (shift.length() < leastShift && mFrame.contains(place) &&
          std::ranges::none_of(mTaken, [&](const Box &taken) { return taken.overlaps(place); })) {
        nearest = place;
        leastShift = shift.length();
      }
    }
  }
  return nearest;
}

std::vector<Box> CardRoom::placesFor(Point size) const {
  const double gap = mGap + kClearanceOfCard;
  std::vector<Box> places;
  for (const Point side : {Point{0, 1}, Point{0, -1}, Point{1, 0}, Point{-1, 0}}) {
    const Point centre{side.x * (gap + size.x / 2), side.y * (gap + size.y / 2)};
    const std::optional<Box> place = freePlaceNearest(Box::around(centre, size));
    if (place && std::ranges::none_of(places, [&](const Box &other) {
          return (other.centre() - place->centre()).length() < mGap;
        }))
      places.push_back(*place);
  }
  // A card that had to move far from its stop is wanted only if no other place is free.
  const auto isFar = [&](const Box &place) { return !place.overlaps(Box().grown(2 * mGap)); };
  if (!std::ranges::all_of(places, isFar))
    std::erase_if(places, isFar);
  return places;
}

std::vector<Box> CardRoom::thoseOffWay(std::vector<Box> places, const Way &way) const {
  constexpr double kHalfWidthOfWay = 4;
  const auto coversWay = [&](const Box &place) {
    return std::ranges::any_of(mEndsOfHold, [&](const Keyframe &end) {
      const Box ground = groundHiddenBy(place.grown(kHalfWidthOfWay), mStop, end.view);
      const TurnedBox turned = TurnedBox::of(ground).turned(Rotation::ofDegrees(-end.view.rotation));
      return way.runsThrough({.centre = mStop + turned.centre * end.view.pixelSize,
                              .size = turned.size * end.view.pixelSize,
                              .along = turned.along},
                             end.time);
    });
  };
  if (!std::ranges::all_of(places, coversWay))
    std::erase_if(places, coversWay);
  return places;
}

} // namespace tl
