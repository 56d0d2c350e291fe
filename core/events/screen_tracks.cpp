#include "core/events/screen_tracks.h"

#include "core/events/span_finder.h"
#include "core/events/tilted_views.h"

namespace tl {
namespace {

/// Tells how far a straight and even way from one fix can go, and still pass near all positions since. It
/// keeps the range of velocities that do.
class EvenWay {
public:
  explicit EvenWay(const Fix &start = {}) : mStart(start) {}

  bool canEndAt(const Fix &fix) const {
    const Point velocity = velocityTo(fix);
    return mSlowest.x <= velocity.x && velocity.x <= mFastest.x && mSlowest.y <= velocity.y &&
           velocity.y <= mFastest.y;
  }

  void passNear(const Fix &fix) {
    const Point velocity = velocityTo(fix);
    const double leeway = kMostPixelsOff / double(fix.time - mStart.time);
    mSlowest = {std::max(mSlowest.x, velocity.x - leeway), std::max(mSlowest.y, velocity.y - leeway)};
    mFastest = {std::min(mFastest.x, velocity.x + leeway), std::min(mFastest.y, velocity.y + leeway)};
  }

private:
  /// This holds along each axis. The rest of the error is left for the steps between the tilted views.
  static constexpr double kMostPixelsOff = 0.6 * kErrorOfScreenTrack;

  Point velocityTo(const Fix &fix) const {
    return (fix.position - mStart.position) * (1 / double(fix.time - mStart.time));
  }

  Fix mStart;
  Point mSlowest{-HUGE_VAL, -HUGE_VAL};
  Point mFastest{HUGE_VAL, HUGE_VAL};
};

/// Returns the track of the first of some points on the ground, which are in pixels from an anchor. It has a
/// fix only where the way of any of those points bends.
template <std::size_t Count>
Track trackOfFirstPoint(const TiltedViews &views, const Track &anchor, const std::array<Point, Count> &points,
                        const SpanSet &windows) {
  std::vector<Fix> kept;
  std::array<EvenWay, Count> ways;
  std::array<Fix, Count> last;
  const auto keepLast = [&] {
    kept.push_back(last.front());
    std::ranges::transform(last, ways.begin(), [](const Fix &fix) { return EvenWay(fix); });
  };
  const auto goOnTo = [&](const PreparedView &view, Point position) {
    std::array<Fix, Count> next;
    for (std::size_t i = 0; i < Count; ++i)
      next[i] = {.time = view.time, .position = view.toScreen(position + points[i] * view.pixelSize)};
    if (kept.empty()) {
      last = next;
      keepLast();
      return;
    }
    if (!std::ranges::equal(ways, next, std::mem_fn(&EvenWay::canEndAt)))
      keepLast();
    for (std::size_t i = 0; i < Count; ++i)
      ways[i].passNear(next[i]);
    last = next;
  };
  for (const Span window : windows)
    views.follow(anchor, window, goOnTo);
  keepLast();
  kept.shrink_to_fit();
  return Track(std::move(kept));
}

Track trackOfAnchor(const TiltedViews &views, const Footprint &footprint, const SpanSet &windows) {
  if (!footprint.turns())
    return trackOnScreen(views, footprint.anchor, {}, windows);
  const auto [a, b, c, d] = TurnedBox::of(boundsOf(footprint.ribbon, Rotation())).corners();
  return trackOfFirstPoint(views, footprint.anchor, std::array{Point(), a, b, c, d}, windows);
}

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
  return trackOfFirstPoint(views, anchor, std::array{fromAnchor}, windows);
}

void project(Footprint &footprint, const KeyframeTree &tree, const SpanSet &windows) {
  ScreenTrack onScreen{.times = whenNearView(tree, footprint.anchor, footprint.hull(), windows),
                       .track = Track()};
  if (!onScreen.times.empty())
    onScreen.track = trackOfAnchor(*tree.tiltedViews(), footprint, onScreen.times);
  if (footprint.turns()) {
    Box &box = footprint.places.front().box;
    box = box.hull(Box().grown(reachOnScreen(footprint, tree, onScreen.times)));
  }
  footprint.onScreen = std::make_shared<const ScreenTrack>(std::move(onScreen));
}

} // namespace tl
