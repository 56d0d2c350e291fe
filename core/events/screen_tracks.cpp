#include "core/events/screen_tracks.h"

#include "core/events/span_finder.h"
#include "core/events/tilted_views.h"

namespace tl {
namespace {

/// Makes a track of many positions, and leaves out those that lie on the way between their neighbours. It
/// keeps the range of velocities that pass near enough to all positions since the last fix.
class TrackThinner {
public:
  void add(const Fix &next) {
    if (mFixes.size() < 2 || !allows(velocityTo(next, mFixes[mFixes.size() - 2]))) {
      mFixes.push_back(next);
      mSlowest = {-HUGE_VAL, -HUGE_VAL};
      mFastest = {HUGE_VAL, HUGE_VAL};
    }
    mFixes.back() = next;
    if (mFixes.size() < 2)
      return;
    const Fix &kept = mFixes[mFixes.size() - 2];
    const Point velocity = velocityTo(next, kept);
    const double leeway = kMostPixelsOff / double(next.time - kept.time);
    mSlowest = {std::max(mSlowest.x, velocity.x - leeway), std::max(mSlowest.y, velocity.y - leeway)};
    mFastest = {std::min(mFastest.x, velocity.x + leeway), std::min(mFastest.y, velocity.y + leeway)};
  }

  Track track() && {
    mFixes.shrink_to_fit();
    return Track(std::move(mFixes));
  }

private:
  /// This holds along each axis. The rest of the error is left for the steps between the tilted views.
  static constexpr double kMostPixelsOff = kErrorOfScreenTrack / 2;

  static Point velocityTo(const Fix &to, const Fix &from) {
    return (to.position - from.position) * (1 / double(to.time - from.time));
  }
  bool allows(Point velocity) const {
    return mSlowest.x <= velocity.x && velocity.x <= mFastest.x && mSlowest.y <= velocity.y &&
           velocity.y <= mFastest.y;
  }

  /// The last fix is the latest position, which the next one may replace.
  std::vector<Fix> mFixes;
  Point mSlowest;
  Point mFastest;
};

/// Returns the part of the flat view in which an anchor may lie while its box is seen, at any tilt up to the
/// steepest.
Box groundNearView(const Box &box, const Box &frame, Tilt steepest) {
  const Box room = InsideBox::overlap(box, frame).box.hull(frame);
  const double top = std::min(room.top(), frame.top() + kReachAboveFrame * frame.height);
  const Box ofUpright = steepest.groundUnder(
      {.left = room.left, .bottom = room.bottom, .width = room.width, .height = top - room.bottom});
  // A slight tilt shows a little less of the ground in front than none, so the flat room is added.
  return ofUpright.hull(steepest.groundUnder(frame).hull(frame).grown(box.reach())).hull(room);
}

Box boundsInPerspective(Tilt tilt, const Box &flat) {
  Box bounds = Box().moved(tilt.toScreen(flat.centre()));
  for (const Point corner : TurnedBox::of(flat).corners())
    bounds = bounds.hull(Box().moved(tilt.toScreen(corner)));
  return bounds;
}

/// Returns how far a ribbon reaches from its anchor along the axes of the screen, while it is about in view.
double reachOnScreen(const Footprint &footprint, const KeyframeTree &tree, const SpanSet &windows) {
  const Box nearView = tree.camera().frame().grown(kReachAboveFrame * tree.camera().height());
  double reach = 0;
  for (const Span window : windows) {
    tree.tiltedViews()->follow(footprint.anchor, window, [&](const PreparedView &view, Point position) {
      const Point flat = view.toFlat(position);
      const Point anchor = view.tilt.toScreen(flat);
      const Box seen = boundsInPerspective(view.tilt, boundsOf(footprint.ribbon, view.rotation).moved(flat));
      if (seen.overlaps(nearView))
        reach = std::max({reach, anchor.x - seen.left, seen.right() - anchor.x, anchor.y - seen.bottom,
                          seen.top() - anchor.y});
    });
  }
  return reach + 1;
}

} // namespace

SpanSet whenNearView(const KeyframeTree &tree, const Track &anchor, const Box &box, const SpanSet &windows) {
  const Box frame = tree.camera().frame();
  const InsideBox isNear = tree.tiltedViews()
                               ? InsideBox{.box = groundNearView(box, frame, tree.tiltedViews()->steepest())}
                               : InsideBox::overlap(box, frame);
  return spansWhere(tree, isNear, AnchorOffset::fromViewCentre(anchor), windows);
}

Track trackOnScreen(const TiltedViews &views, const Track &anchor, Point fromAnchor, const SpanSet &windows) {
  TrackThinner thinner;
  for (const Span window : windows) {
    views.follow(anchor, window, [&](const PreparedView &view, Point position) {
      thinner.add({.time = view.time, .position = view.toScreen(position + fromAnchor * view.pixelSize)});
    });
  }
  return std::move(thinner).track();
}

void project(Footprint &footprint, const KeyframeTree &tree, const SpanSet &windows) {
  ScreenTrack onScreen{.times = whenNearView(tree, footprint.anchor, footprint.hull(), windows),
                       .track = Track()};
  if (!onScreen.times.empty())
    onScreen.track = trackOnScreen(*tree.tiltedViews(), footprint.anchor, {}, onScreen.times);
  if (footprint.turns()) {
    Box &box = footprint.places.front().box;
    box = box.hull(Box().grown(reachOnScreen(footprint, tree, onScreen.times)));
  }
  footprint.onScreen = std::make_shared<const ScreenTrack>(std::move(onScreen));
}

} // namespace tl
