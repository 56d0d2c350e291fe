#include "core/events/focus_weights.h"

#include "core/camera/ground_and_screen.h"
#include "core/run/parallel.h"

namespace tl {
namespace {

/// A span in view is looked at this many times. More would judge finer, and slower.
constexpr int kFocusChecksPerSpan = 8;
/// A place that always lies on the way loses this share of its weight. That outweighs some seconds more in
/// view, and being a little nearer to the subject.
constexpr double kWayDiscount = 0.4;
/// The name of a street is wanted from this many milliseconds before the traveller reaches it.
constexpr Time kLeadOfStreetName = 3000;

class FocusWeigher {
public:
  FocusWeigher(const Camera &camera, const Focus &focus, std::vector<PlaceObstruction> obstructions)
      : mCamera(camera), mFocus(focus), mPixelsToEdge(std::min(camera.width(), camera.height()) / 2.0),
        mObstructions(std::move(obstructions)) {
    std::ranges::stable_sort(mObstructions, {}, &PlaceObstruction::footprint);
  }

  /// `followed` is null unless the footprint names a street that the route runs along.
  void weigh(const Footprint &footprint, const SpanSet *followed, std::span<PlacePresence> presences) const {
    const bool hasChoice = footprint.places.size() > 1 || footprint.isSite;
    const Track &named = footprint.namedPoint ? *footprint.namedPoint : footprint.anchor;
    for (const Span inView : unitedSpansOf(presences)) {
      const double nearness = std::max(0.0, 1 - pixelsToSubject(named, inView) / mPixelsToEdge);
      const std::vector<double> onWay = hasChoice && !(followed && footprint.isSite) && mFocus.way
                                            ? sharesOnWay(footprint, inView)
                                            : std::vector<double>(footprint.places.size());
      for (PlacePresence &presence : presences) {
        if (!inView.contains(presence.span))
          continue;
        const double power =
            nearness * nearness + (followed ? timelinessOf(freeTimeOf(presence), *followed) : 0);
        const double factor =
            std::pow(mFocus.factor, power) * (1 - kWayDiscount * onWay[presence.place.index()]);
        presence.weight = std::min(mFocus.largestWeight, presence.weight * factor);
      }
    }
  }

private:
  /// Returns how near an anchor comes to the subject on the screen while it is in view.
  double pixelsToSubject(const Track &anchor, Span inView) const {
    double least = mPixelsToEdge;
    for (const auto &[hold, position] : mFocus.stops) {
      if (const Span both = hold.intersection(inView); !both.empty()) {
        const Time time = both.start + both.length() / 2;
        least = std::min(least, (anchor.at(time) - position).length() / mCamera.at(double(time)).pixelSize);
      }
    }
    if (!mFocus.stops.empty() || mFocus.factor == 1)
      return least;
    // All is near the subject in a view from far above. So the median counts, and not the least distance.
    std::vector<double> distances;
    for (const Time time : evenMomentsIn<kFocusChecksPerSpan>(inView)) {
      const double pixelSize = mCamera.at(double(time)).pixelSize;
      distances.push_back(distanceToSubject(anchor.at(time), time, mPixelsToEdge * pixelSize) / pixelSize);
    }
    std::ranges::sort(distances);
    return distances[distances.size() / 2];
  }

  /// Returns how far a point is from the way or from the nearest followed point, or `farthest` if that is
  /// less.
  double distanceToSubject(Point point, Time time, double farthest) const {
    if (mFocus.way)
      return mFocus.way->distanceTo(point, farthest);
    double least = farthest;
    for (const FollowedPoint &followed : mFocus.followedPoints) {
      if (holdsAt(followed.times, time))
        least = std::min(least, (followed.track.at(time) - point).length());
    }
    return least;
  }

  /// Returns the times at which no obstacle is in the way of a presence. The marker often is, on its street.
  SpanSet freeTimeOf(const PlacePresence &presence) const {
    std::vector<Span> closed = presence.idle;
    for (const PlaceObstruction &obstruction : eventsOf(presence.footprint, mObstructions)) {
      if (obstruction.place == presence.place)
        closed.push_back(obstruction.span);
    }
    return complement(merged(std::move(closed)), presence.span);
  }

  /// Returns 1 for a name that can tell a viewer which street the traveller is coming to, or is on. It falls
  /// to 0 for one that is free only at other times.
  static double timelinessOf(const SpanSet &free, const SpanSet &followed) {
    SpanSet wanted;
    for (const Span along : followed)
      append(wanted, {along.start - kLeadOfStreetName, along.end});
    const Time inTime = lengthOf(intersection(free, wanted));
    if (inTime == 0)
      return 0;
    // A name that is free mostly after its street would be shown then, and keep out a namesake that comes in
    // time.
    const Time late = lengthOf(intersection(free, {{followed.back().end, kNever}}));
    const double shareNotLate = 1 - double(late) / double(lengthOf(free));
    return std::min(1.0, double(inTime) / kLeadOfStreetName) * (1 + shareNotLate) / 2;
  }

  bool liesOnWay(const Footprint &footprint, PlaceIndex place, Time time) const {
    const View view = mCamera.at(double(time));
    const auto isOnWay = [&](const TurnedBox &fromAnchor) {
      return mFocus.way->runsThrough(
          {.centre = footprint.anchor.at(time) + fromAnchor.centre * view.pixelSize,
           .size = fromAnchor.size * view.pixelSize,
           .along = fromAnchor.along},
          mFocus.stops.empty() ? kNever : time);
    };
    if (footprint.turns())
      return std::ranges::any_of(footprint.ribbon, isOnWay);
    const Box ground = groundHiddenBy(footprint.place(place).box, footprint.anchor.at(time), view);
    return isOnWay(TurnedBox::of(ground).turned(Rotation::ofDegrees(-view.rotation)));
  }

  /// Returns for each place the share of a span in which it lies on the way, less what no place can avoid.
  std::vector<double> sharesOnWay(const Footprint &footprint, Span inView) const {
    std::vector<double> shares(footprint.places.size());
    for (const Time time : evenMomentsIn<kFocusChecksPerSpan>(inView)) {
      const View view = mCamera.at(double(time));
      const double reach =
          groundHiddenBy(footprint.hull(), footprint.anchor.at(time), view).reach() * view.pixelSize;
      if (mFocus.way->distanceTo(footprint.anchor.at(time), reach) == reach)
        continue;
      for (const PlaceIndex place : footprint.placeIndices())
        shares[place.index()] += liesOnWay(footprint, place, time) ? 1.0 / kFocusChecksPerSpan : 0;
    }
    // The label of a site has other places elsewhere.
    const double unavoidable = footprint.isSite ? 0 : std::ranges::min(shares);
    for (double &share : shares)
      share -= unavoidable;
    return shares;
  }

  const Camera &mCamera;
  const Focus &mFocus;
  /// A label that stays this far from the subject gains nothing.
  double mPixelsToEdge;
  std::vector<PlaceObstruction> mObstructions;
};

} // namespace

void weighByFocus(const KeyframeTree &tree, const Scene &scene, FootprintList footprints, const Focus &focus,
                  const std::vector<PlaceObstruction> &obstructions, std::vector<PlacePresence> &presences,
                  const Control &control) {
  if (!focus.way && focus.stops.empty() && focus.followedPoints.empty())
    return;
  const FocusWeigher weigher(tree.camera(), focus, obstructions);
  const std::vector<std::span<PlacePresence>> groups = groupedByFootprint(std::span(presences));
  parallelFor(groups.size(), control, [&](std::size_t group) {
    const FootprintId footprint = groups[group].front().footprint;
    const auto street = focus.streetsOfRoute.find(scene.labelOf(footprint).index());
    weigher.weigh(footprints[footprint], street == focus.streetsOfRoute.end() ? nullptr : &street->second,
                  groups[group]);
  });
}

void letStreetsLieOnRoute(const Scene &scene, const Focus &focus,
                          std::vector<PlaceObstruction> &obstructions) {
  std::erase_if(obstructions, [&](const PlaceObstruction &obstruction) {
    return std::ranges::binary_search(focus.obstaclesOnRoute, obstruction.obstacle) &&
           focus.streetsOfRoute.contains(scene.labelOf(obstruction.footprint).index());
  });
}

} // namespace tl
