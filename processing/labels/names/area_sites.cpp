#include "processing/labels/names/area_sites.h"

#include "core/camera/ground_and_screen.h"
#include "core/events/presences.h"
#include "processing/animation/map_camera.h"
#include "processing/labels/names/area_weight.h"
#include "processing/labels/names/site_choice.h"
#include "processing/labels/names/text_shapes.h"
#include "processing/labels/names/visible_part.h"

namespace tl {
namespace {

/// An area that is smaller than this share of the view's height is named as a whole.
constexpr double kSmall = 0.2;
/// Centres that lie nearer than this many pixels are one.
constexpr double kSameCentre = 8;
/// An area that is this many times as long as wide is worth turning its name for.
constexpr double kSlender = 1.3;
/// A name lies at least `kLeastDepth` as deep in the area as it could, and within `kMostOffCentre` of the
/// visible part's extent from its centre. Stricter values are truer to an atlas, and hand the name on more
/// often.
constexpr double kLeastDepth = 0.55;
constexpr double kMostOffCentre = 0.25;
/// A point counts as this many pixels farther from the edge of the view, and from the area's outline, than it
/// is. The edge is treated more mildly, so that a name slides out with the last of its area.
constexpr double kEdgeGrace = 12;
constexpr double kShoreGrace = 6;
/// A point is used only if it stays open for `kShortestRun` milliseconds, and the name is handed on to it
/// only if that gains `kLeastGainOfHandover`. Lower values name more slivers, with more changes.
constexpr Time kShortestRun = 1000;
constexpr Time kLeastGainOfHandover = 200;

/// Returns the direction in which the area runs around a point, if a level text has no room there.
std::optional<Point> directionAt(Point centre, const QgsGeometry &part, const View &view,
                                 const NameLook &look) {
  if (!look.placing.mayTurnInside || part.contains(groundOf(Box::around({}, look.size * 1.5), centre, view)))
    return std::nullopt;
  const std::vector<QgsGeometry> near = polygonsOf(part.intersection(
      QgsGeometry::fromPointXY({centre.x, centre.y}).buffer(look.size.x * view.pixelSize, 4)));
  const QgsPolylineXY corners =
      near.empty() ? QgsPolylineXY() : near.front().orientedMinimumBoundingBox().asPolygon().value(0);
  if (corners.size() < 3)
    return std::nullopt;
  const auto [shorter, longer] =
      std::ranges::minmax(std::array{Point{corners[1].x() - corners[0].x(), corners[1].y() - corners[0].y()},
                                     Point{corners[2].x() - corners[1].x(), corners[2].y() - corners[1].y()}},
                          {}, &Point::length);
  return longer.length() > kSlender * shorter.length() ? std::optional(longer * (1 / longer.length()))
                                                       : std::nullopt;
}

/// Returns the share of its area that the tilt leaves to a patch of the ground at a position.
double shrinkingAt(Point position, const View &view) {
  const Tilt tilt = view.perspective();
  const Point flat = view.toFlat(position);
  return cross(tilt.stepOnScreen(flat, {1, 0}), tilt.stepOnScreen(flat, {0, 1}));
}

class AreaSites {
public:
  AreaSites(const std::vector<DatedShape> &area, int index, const Name &name, const KeyframeTree &tree)
      : mIndex(index), mName(name), mTree(tree), mFrame(tree.camera().frame()) {
    for (const auto &[span, shape] : area) {
      mEras.push_back({.span = span, .land = Land(shape), .bounds = shape.boundingBox()});
      mSide = std::max(mSide, std::sqrt(shape.area()));
    }
    std::erase_if(mEras, [](const Era &era) { return era.land.polygons().empty(); });
  }

  SitedName find(const std::vector<SteadyView> &steadyViews) {
    if (mEras.empty())
      return {};
    if (standsAtWholeCentroid() && !hasChangingBorder()) {
      const QgsGeometry &main = mEras.front().land.polygons().front();
      const bool movesInside = mName.placing().keepsCentroidInside && !main.contains(main.centroid());
      mPoints.push_back({.position = pointIn(movesInside ? main.pointOnSurface() : main.centroid())});
    } else {
      for (Era &era : mEras)
        look(era, steadyViews);
    }
    for (std::size_t sight = 0; sight < mSights.size(); ++sight)
      judge(sight);
    findRuns();
    SitedName name{.labels = {}, .repeat = {.pixels = HUGE_VAL}};
    for (const Span span : spansOfLabels()) {
      if (std::vector<NameSite> sites = sitesFor(span); !sites.empty())
        name.labels.push_back(std::move(sites));
    }
    return name;
  }

private:
  /// An era is a time in which the area keeps its border.
  struct Era {
    Span span;
    Land land;
    QgsRectangle bounds;
  };
  /// A run is a row of sights in which a point is open, which means that the name may stand there.
  struct Run {
    std::size_t first = 0;
    std::size_t end = 0;
    /// The span reaches on through the times in which the point is out of view.
    Span span;
    /// The name is in view for this long during the run.
    Time seen = 0;
  };
  /// This is a point inside the area where the name could stand.
  struct Inner {
    Point position;
    /// The point lies this deep inside the shore that was judged last. Outside that, the depth is negative.
    double depth = 0;
    double cost = 0;
    std::optional<Point> along = {};
    /// The point has a merit of up to 1 in each sight, or 0 while it is closed.
    std::vector<float> merits = {};
    std::vector<Run> runs = {};
  };
  /// A sight is a time in which one steady view shows the area with one border.
  struct Sight {
    Span span;
    const SteadyView *steady;
    std::shared_ptr<const VisiblePart> part;
    /// This is the shore of the polygon that `part` is cut from.
    const Shore *shore;
    bool isWhole = false;
  };

  bool hasChangingBorder() const { return mEras.size() > 1; }
  bool standsAtWholeCentroid() const {
    return mName.placing().siting == Siting::AtCentroid && mName.placing().usesWholeCentroid;
  }

  // Finds the views that show the area in an era, and the points that they offer for its name.
  void look(Era &era, const std::vector<SteadyView> &steadyViews) {
    const SpanSet lifetime = mName.lifetime();
    const double centroidDepth = mName.placing().siting == Siting::AtCentroid ? kLeastDepth + 0.05 : 0.85;
    std::shared_ptr<const VisiblePart> whole;
    std::shared_ptr<const VisiblePart> part;
    View judged;
    bool isStale = true;
    for (const SteadyView &steady : steadyViews) {
      const Span span = steady.span.intersection(era.span);
      if (span.empty())
        continue;
      const View &view = steady.view;
      const Point size = Point{era.bounds.width(), era.bounds.height()} * (1 / view.pixelSize);
      const Box onScreen = boundsOnScreen({.centre = {}, .size = size},
                                          {era.bounds.center().x(), era.bounds.center().y()}, view);
      // A sliver at the edge of the view changes its shape within a few pixels of movement.
      isStale = isStale || steady.isKey || !part ||
                (view.toScreen(part->deepest) - judged.toScreen(part->deepest)).length() >
                    part->depth / judged.pixelSize / 2;
      const SpanSet alive = mFrame.overlaps(onScreen) ? intersection(lifetime, {span}) : SpanSet();
      if (alive.empty())
        continue;
      const bool isWhole =
          mFrame.contains(onScreen) || size.length() < kSmall * mFrame.height || standsAtWholeCentroid();
      const bool wasWhole = part && part == whole;
      if (isStale || isWhole != wasWhole) {
        isStale = false;
        if (isWhole && !whole)
          whole = era.land.visiblePart(view, std::nullopt, centroidDepth);
        part = isWhole ? whole : era.land.visiblePart(view, mFrame, centroidDepth);
        judged = view;
        if (part)
          addPointsIn(*part, era.land.shoreOf(part->polygon), view, mName.lookAt(alive.front().start));
      }
      if (part)
        mSights.push_back({.span = span,
                           .steady = &steady,
                           .part = part,
                           .shore = &era.land.shoreOf(part->polygon),
                           .isWhole = isWhole});
    }
  }

  void addPointsIn(const VisiblePart &part, const Shore &shore, const View &view, const NameLook &look) {
    if (std::ranges::any_of(mCentres, [&](const auto &known) {
          return (known.first - part.centre).length() < kSameCentre * view.pixelSize &&
                 std::abs(std::log2(known.second / view.pixelSize)) < 1;
        }))
      return;
    mCentres.emplace_back(part.centre, view.pixelSize);
    const std::optional<Point> along = directionAt(part.centre, part.shape, view, look);
    const auto add = [&](Point position, double cost) {
      if (shore.depthOf(position) > 0)
        mPoints.push_back({.position = position, .cost = cost, .along = along});
    };
    // The centre is the best point. These costs make the others a little less welcome.
    constexpr double kCostOfDeepest = 0.05;
    constexpr double kCostPerStep = 0.03;
    add(part.centre, 0);
    if ((part.deepest - part.centre).length() > kSameCentre * view.pixelSize)
      add(part.deepest, kCostOfDeepest);
    if (look.placing.siting == Siting::AtCentroid)
      return;
    // Around the centre there are places to which the name can make way, as far as the area has room.
    const double room = part.depth / view.pixelSize / 3;
    const Point right = along.value_or(Rotation::ofDegrees(-view.rotation).apply({1, 0}));
    const double far = kMostOffCentre * part.extent / view.pixelSize / 2.1;
    for (const Point step :
         {Point{std::min(look.ink.width / 2, room), std::min(look.ink.height, room)}, Point{far, far}}) {
      for (const Point steps : {Point{0, 1}, {0, 2}, {1, 0}, {2, 0}, {1, 1}, {1, -1}, {1.7, 1}, {1.7, -1}}) {
        const Point offset =
            (right * (steps.x * step.x) + Point{-right.y, right.x} * (steps.y * step.y)) * view.pixelSize;
        for (const double way : {1, -1}) {
          if (room > 1 && shore.depthOf(part.centre + offset * way) > kLeastDepth * part.depth)
            add(part.centre + offset * way, kCostPerStep * steps.length());
        }
      }
    }
  }

  // Gives each point its merit in one sight.
  void judge(std::size_t index) {
    const Sight &sight = mSights[index];
    const View &view = sight.steady->view;
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    const Tilt tilt = view.perspective();
    // The frame shows a trapezoid of the ground, which is wider at the back.
    const Box ground = view.tilt > 0 ? tilt.groundUnder(mFrame) : mFrame;
    const auto toEdgeOf = [&](const Inner &point) {
      const Point at = rotation.apply(point.position - view.centre);
      const double halfWidth = mFrame.width / 2 * tilt.depthOfFlat(at * (1 / view.pixelSize));
      return sight.isWhole
                 ? HUGE_VAL
                 : std::min({halfWidth * view.pixelSize - std::abs(at.x),
                             ground.top() * view.pixelSize - at.y, at.y - ground.bottom * view.pixelSize});
    };
    const bool hasNewShore = index == 0 || mSights[index - 1].shore != sight.shore;
    double deepest = 0;
    for (Inner &point : mPoints) {
      if (hasNewShore)
        point.depth = sight.shore->depthOf(point.position);
      deepest = std::max(deepest, std::min(point.depth, toEdgeOf(point)));
    }
    // A name should not move just because its country has grown. It stays while all of it lies inside.
    const double roomOfName = hasChangingBorder() && sight.isWhole
                                  ? mName.lookAt(sight.span.start).ink.reach() * view.pixelSize
                                  : HUGE_VAL;
    const double mostOffCentre = std::isinf(roomOfName) ? kMostOffCentre : HUGE_VAL;
    for (Inner &point : mPoints) {
      const double toEdge = toEdgeOf(point);
      const double depth = std::min(point.depth + (sight.isWhole ? 0 : kShoreGrace * view.pixelSize),
                                    toEdge + kEdgeGrace * view.pixelSize);
      const double offCentre = (point.position - sight.part->centre).length() / sight.part->extent;
      const bool isOpen = point.depth > 0 && toEdge > 0 &&
                          depth >= std::min(kLeastDepth * deepest, roomOfName) && offCentre <= mostOffCentre;
      point.merits.push_back(
          isOpen ? float(std::max(0.01, std::min(point.depth, toEdge) / deepest - 2 * offCentre)) : 0);
    }
  }

  // Finds the runs of each point, and drops those that are too short.
  void findRuns() {
    Time longest = 0;
    for (Inner &point : mPoints) {
      const SpanSet anchorSeen =
          findPresences(mTree, {.anchor = Track(point.position), .places = {{.box = Box().grown(0.5)}}}, 0);
      const SpanSet seen = findPresences(mTree,
                                         {.anchor = Track(point.position),
                                          .places = {{.box = mName.looks.front().ink}},
                                          .lifetime = mName.lifetime()},
                                         0);
      for (std::size_t first = 0, end = 0; first < mSights.size(); first = end + 1) {
        end = std::find(point.merits.begin() + std::ptrdiff_t(first), point.merits.end(), 0.0F) -
              point.merits.begin();
        if (end == first)
          continue;
        Span span{first > 0 ? mSights[first - 1].span.end : -kNever,
                  end < mSights.size() ? mSights[end].span.start : kNever};
        // A point that is open up to the edge of the view stays open while its name slides over that edge.
        for (const Span sliding : without(seen, anchorSeen)) {
          if (sliding.grown(kUsualFrame).overlaps(span))
            span = span.hull(sliding);
        }
        point.runs.push_back(
            {.first = first, .end = end, .span = span, .seen = lengthOf(intersection(seen, {span}))});
        longest = std::max(longest, point.runs.back().seen);
      }
    }
    for (Inner &point : mPoints)
      std::erase_if(point.runs, [&](const Run &run) { return run.seen < std::min(kShortestRun, longest); });
  }

  /// Covers the sights with the fewest spans in each of which one point stays open. Each span gets a label of
  /// its own.
  std::vector<Span> spansOfLabels() const {
    std::vector<std::size_t> reach(mSights.size());
    for (const Inner &point : mPoints) {
      for (const Run &run : point.runs)
        reach[run.first] = std::max(reach[run.first], run.end);
    }
    std::vector<Span> found;
    // Of all runs that have begun by the sight `first`, the one that lasts longest ends at `end`.
    std::size_t first = 0;
    std::size_t next = 0;
    std::size_t end = 0;
    while (first < mSights.size()) {
      for (; next <= first; ++next)
        end = std::max(end, reach[next]);
      const Span span = end > first ? mSights[first].span.hull(mSights[end - 1].span) : Span();
      if (span.length() >= (found.empty() ? 1 : kLeastGainOfHandover))
        found.push_back(span);
      first = std::max(first + 1, end);
    }
    return mSights.empty() ? std::vector{Span::always()} : found;
  }

  /// Returns those of the times at which the area holds a point. A run reaches through the times in which the
  /// area is out of view, but the point may be in view then, on land that the area has lost or not yet won.
  SpanSet whileInside(Point position, const SpanSet &times) {
    if (!hasChangingBorder())
      return times;
    SpanSet inside;
    for (Era &era : mEras) {
      if (!intersection(times, {era.span}).empty() && era.land.contains(position))
        append(inside, era.span);
    }
    return intersection(times, inside);
  }

  /// Chooses the best sites for a span. They stay open beyond it, so that the plan can hand the name on
  /// earlier or later.
  std::vector<NameSite> sitesFor(Span span) {
    std::vector<NameSite> offers;
    std::vector<Span> inView;
    for (const Inner &point : mPoints) {
      std::vector<Span> open = mSights.empty() ? SpanSet{span} : SpanSet();
      double merit = 0;
      int count = 0;
      for (const Run &run : point.runs) {
        if (!run.span.overlaps(span))
          continue;
        open.push_back(run.span);
        merit = std::accumulate(&point.merits[run.first], &point.merits[run.end - 1] + 1, merit);
        count += int(run.end - run.first);
      }
      const SpanSet openInside = whileInside(point.position, merged(open));
      const SpanSet used = intersection(intersection(openInside, {span}), mName.lifetime());
      if (used.empty())
        continue;
      const std::optional<CandidateAnchor> candidate = CandidateAnchor::at(point.position, used, mTree);
      if (!candidate)
        continue;
      inView.insert(inView.end(), candidate->inView.begin(), candidate->inView.end());
      constexpr double kCostOfNoMerit = 0.3;
      const double costOfMerit = count > 0 ? kCostOfNoMerit * (1 - merit / count) : 0;
      addOffers(point, openInside, point.cost + costOfMerit, offers);
    }
    std::vector<NameSite> sites = bestSitesOf(std::move(offers), merged(inView), mTree);
    const double factor = mName.isWeighedBySize ? weightOfSize(span) : 1;
    for (NameSite &site : sites) {
      for (NameShape &shape : site.shapes)
        shape.footprint.weight *= factor;
    }
    return sites;
  }

  /// Returns the factor on the name's weight for what is seen of the area, as a mean over the span.
  double weightOfSize(Span span) const {
    double sum = 0;
    Time seen = 0;
    const VisiblePart *measured = nullptr;
    double area = 0;
    for (const Sight &sight : mSights) {
      if (!sight.span.overlaps(span))
        continue;
      if (std::exchange(measured, sight.part.get()) != sight.part.get())
        area = sight.part->shape.area();
      const double squarePixels = area / std::pow(sight.steady->view.pixelSize, 2) *
                                  shrinkingAt(sight.part->centre, sight.steady->view);
      sum += weightOfVisibleArea(squarePixels, mFrame) * double(sight.span.length());
      seen += sight.span.length();
    }
    return seen > 0 ? sum / double(seen) : weightOfWholeArea(mSide * mSide, mTree);
  }

  void addOffers(const Inner &point, const SpanSet &open, double cost, std::vector<NameSite> &offers) const {
    for (const double way : {1, -1}) {
      NameSite &offer = offers.emplace_back(NameSite{.name = mIndex, .shapes = {}, .cost = cost});
      for (const NameLook &look : mName.looks) {
        NameShape &shape = offer.shapes.emplace_back(NameShape{look.footprint});
        shape.footprint.anchor = Track(point.position);
        shape.footprint.lifetime = intersection(look.footprint.lifetime, open);
        if (look.placing.leastSize > 0)
          shape.footprint.maxPixelSize = mSide / look.placing.leastSize;
        if (point.along && look.placing.mayTurnInside)
          layStraight(shape, look, {}, *point.along * (point.along->x < 0 ? -way : way));
      }
      if (!point.along || mName.placing().mayBeUpsideDown)
        return;
    }
  }

  std::vector<Era> mEras;
  /// This is the side of a square that is as large as the area at its largest.
  double mSide = 0;
  int mIndex;
  const Name &mName;
  const KeyframeTree &mTree;
  Box mFrame;
  /// These centres have been used already, each with the pixel size that it was found for.
  std::vector<std::pair<Point, double>> mCentres;
  std::vector<Inner> mPoints;
  std::vector<Sight> mSights;
};

} // namespace

std::vector<SteadyView> steadyViewsOf(const Camera &camera) {
  // The camera is sampled at this step. A shorter one misses less of a quick camera, and is slower.
  constexpr Time kStep = 40;
  const double side = std::min(camera.width(), camera.height());
  // With a share of 1, two views differ by an eighth of the frame, by 30 degrees of turn, by 15% of zoom or
  // by 5 degrees of tilt.
  const auto differ = [&](const View &a, const View &b, double share) {
    return a.toScreen(b.centre).length() > share * side / 8 ||
           std::abs(a.rotation - b.rotation) > share * 30 ||
           std::abs(std::log(a.pixelSize / b.pixelSize)) > share * 0.15 ||
           std::abs(a.tilt - b.tilt) > share * 5;
  };
  const Span period = camera.period();
  constexpr Time kMostSamples = 1'000'000;
  constexpr double kShareOfSteadyView = 0.15;
  const Time step = std::max(kStep, period.length() / kMostSamples);
  std::vector<SteadyView> steadyViews{
      {.span = period, .view = camera.keyframes().front().view, .isKey = true}};
  View key = steadyViews.back().view;
  for (Time time = period.start + step; time < period.end; time += step) {
    const View view = camera.at(double(time));
    if (!differ(steadyViews.back().view, view, kShareOfSteadyView))
      continue;
    steadyViews.back().span.end = time;
    const bool isKey = differ(key, view, 1);
    steadyViews.push_back({.span = {time, period.end}, .view = view, .isKey = isKey});
    if (isKey)
      key = view;
  }
  return steadyViews;
}

SitedName sitesIn(const std::vector<DatedShape> &area, int name, const std::vector<Name> &names,
                  const std::vector<SteadyView> &steadyViews, const KeyframeTree &tree) {
  return AreaSites(area, name, names[name], tree).find(steadyViews);
}

} // namespace tl
