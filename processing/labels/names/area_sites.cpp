#include "processing/labels/names/area_sites.h"

#include "core/events/presences.h"
#include "processing/animation/map_camera.h"
#include "processing/labels/names/site_choice.h"
#include "processing/labels/names/text_shapes.h"
#include "processing/labels/names/visible_part.h"

namespace tl {
namespace {

/// An area that is smaller than this share of the view's height is named as a whole.
constexpr double kSmall = 0.2;
/// Centres that lie nearer than this many pixels are one.
constexpr double kSameCentre = 8;
/// So many times as long as wide, an area is worth turning its name for.
constexpr double kSlender = 1.3;
/// A name lies at least this share as deep as it could, and within this share of the visible part's extent
/// from its centre. Stricter is truer to an atlas, and hands the name on more often.
constexpr double kLeastDepth = 0.55;
constexpr double kMostOffCentre = 0.25;
/// The edge of the view is a milder shore, by so many pixels. So a name slides out with the last of its area.
constexpr double kEdgeGrace = 12;
constexpr double kShoreGrace = 6;
/// A point is used only where it stays open so long, and the name is handed on to it only for this gain.
/// Less names more slivers, with more changes.
constexpr Time kShortestRun = 1000;
constexpr Time kLeastGainOfTerm = 200;

/// That of the area around a point, if a level text has no room there.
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

class AreaSites {
public:
  AreaSites(const QgsGeometry &area, int index, const Name &name, const KeyframeTree &tree)
      : mLand(area), mBounds(area.boundingBox()), mSide(std::sqrt(area.area())), mIndex(index), mName(name),
        mTree(tree), mFrame(tree.camera().frame()) {}

  SitedName find(const std::vector<Shot> &shots) {
    if (mLand.polygons().empty())
      return {};
    if (const Placing &placing = mName.placing();
        placing.siting == Siting::AtCentroid && placing.usesWholeCentroid) {
      const QgsGeometry &main = mLand.polygons().front();
      const bool movesInside = placing.keepsCentroidInside && !main.contains(main.centroid());
      mPoints.push_back({pointIn(movesInside ? main.pointOnSurface() : main.centroid())});
    } else {
      look(shots);
    }
    for (std::size_t sight = 0; sight < mSights.size(); ++sight)
      judge(sight);
    findRuns();
    SitedName name{{}, {HUGE_VAL}};
    for (const Span term : terms()) {
      if (std::vector<NameSite> sites = sitesFor(term); !sites.empty())
        name.labels.push_back(std::move(sites));
    }
    return name;
  }

private:
  /// Sights in a row in which a point is open.
  struct Run {
    std::size_t first = 0;
    std::size_t end = 0;
    Span span;     ///< Reaching on through the times in which the point is out of view.
    Time seen = 0; ///< How long the name is in view in it.
  };
  /// Where the name could stand.
  struct Inner {
    Point position;
    int polygon = 0;
    double depth = 0;
    double cost = 0;
    std::optional<Point> along = {};
    std::vector<float> merits = {}; ///< For each sight: up to 1, or 0 while it is closed.
    std::vector<Run> runs = {};
  };
  /// A shot that shows the area.
  struct Sight {
    const Shot *shot;
    std::shared_ptr<const VisiblePart> part;
    bool isWhole = false;
  };

  void look(const std::vector<Shot> &shots) {
    const SpanSet lifetime = mName.lifetime();
    const double centroidDepth = mName.placing().siting == Siting::AtCentroid ? kLeastDepth + 0.05 : 0.85;
    std::shared_ptr<const VisiblePart> whole;
    std::shared_ptr<const VisiblePart> part;
    View judged;
    for (bool isStale = true; const Shot &shot : shots) {
      const View &view = shot.view;
      const Point centre = view.toScreen({mBounds.center().x(), mBounds.center().y()});
      const Point size = Point{mBounds.width(), mBounds.height()} * (1 / view.pixelSize);
      const Box onScreen = Box::around(centre, size).turnedAbout(centre, view.rotation);
      // A sliver at the edge is another after a few pixels.
      isStale = isStale || shot.isKey || !part ||
                (view.toScreen(part->deepest) - judged.toScreen(part->deepest)).length() >
                    part->depth / judged.pixelSize / 2;
      const SpanSet alive = mFrame.overlaps(onScreen) ? intersection(lifetime, {shot.span}) : SpanSet();
      if (alive.empty())
        continue;
      const bool isWhole = mFrame.contains(onScreen) || size.length() < kSmall * mFrame.height;
      if (std::exchange(isStale, false) || isWhole != (part && part == whole)) {
        whole = isWhole && !whole ? mLand.visiblePart(view, std::nullopt, centroidDepth) : whole;
        part = isWhole ? whole : mLand.visiblePart(view, mFrame, centroidDepth);
        judged = view;
        if (part)
          addPointsIn(*part, view, mName.lookAt(alive.front().start));
      }
      if (part)
        mSights.push_back({&shot, part, isWhole});
    }
  }

  void addPointsIn(const VisiblePart &part, const View &view, const NameLook &look) {
    if (std::ranges::any_of(mCentres, [&](const auto &known) {
          return (known.first - part.centre).length() < kSameCentre * view.pixelSize &&
                 std::abs(std::log2(known.second / view.pixelSize)) < 1;
        }))
      return;
    mCentres.emplace_back(part.centre, view.pixelSize);
    const Shore &shore = mLand.shoreOf(part.polygon);
    const std::optional<Point> along = directionAt(part.centre, part.shape, view, look);
    const auto add = [&](Point position, double cost) {
      if (const double depth = shore.depthOf(position); depth > 0)
        mPoints.push_back({position, part.polygon, depth, cost, along});
    };
    add(part.centre, 0);
    if ((part.deepest - part.centre).length() > kSameCentre * view.pixelSize)
      add(part.deepest, 0.05);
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
            add(part.centre + offset * way, 0.03 * steps.length());
        }
      }
    }
  }

  void judge(std::size_t index) {
    const Sight &sight = mSights[index];
    const View &view = sight.shot->view;
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    const auto toEdgeOf = [&](const Inner &point) {
      const Point at = rotation.apply(point.position - view.centre);
      return sight.isWhole ? HUGE_VAL
                           : std::min(mFrame.width / 2 * view.pixelSize - std::abs(at.x),
                                      mFrame.height / 2 * view.pixelSize - std::abs(at.y));
    };
    double deepest = 0;
    for (const Inner &point : mPoints)
      deepest = std::max(deepest,
                         point.polygon == sight.part->polygon ? std::min(point.depth, toEdgeOf(point)) : 0);
    for (Inner &point : mPoints) {
      const double toEdge = toEdgeOf(point);
      const double depth = std::min(point.depth + (sight.isWhole ? 0 : kShoreGrace * view.pixelSize),
                                    toEdge + kEdgeGrace * view.pixelSize);
      const double offCentre = (point.position - sight.part->centre).length() / sight.part->extent;
      const bool isOpen = point.polygon == sight.part->polygon && toEdge > 0 &&
                          depth >= kLeastDepth * deepest && offCentre <= kMostOffCentre;
      point.merits.push_back(
          isOpen ? float(std::max(0.01, std::min(point.depth, toEdge) / deepest - 2 * offCentre)) : 0);
    }
  }

  void findRuns() {
    Time longest = 0;
    for (Inner &point : mPoints) {
      const SpanSet anchorSeen = findPresences(mTree, {Track(point.position), {{Box().grown(0.5)}}}, 0);
      const SpanSet seen = findPresences(
          mTree, {Track(point.position), {{mName.looks.front().ink}}, 1, false, mName.lifetime()}, 0);
      for (std::size_t first = 0, end = 0; first < mSights.size(); first = end + 1) {
        end = std::find(point.merits.begin() + std::ptrdiff_t(first), point.merits.end(), 0.0F) -
              point.merits.begin();
        if (end == first)
          continue;
        Span span{first > 0 ? mSights[first - 1].shot->span.end : -kNever,
                  end < mSights.size() ? mSights[end].shot->span.start : kNever};
        // What is open up to the edge slides over it.
        for (const Span sliding : without(seen, anchorSeen))
          span = sliding.grown(kUsualFrame).overlaps(span) ? span.hull(sliding) : span;
        point.runs.push_back({first, end, span, lengthOf(intersection(seen, {span}))});
        longest = std::max(longest, point.runs.back().seen);
      }
    }
    for (Inner &point : mPoints)
      std::erase_if(point.runs, [&](const Run &run) { return run.seen < std::min(kShortestRun, longest); });
  }

  /// The fewest spans in each of which one point stays open.
  std::vector<Span> terms() const {
    std::vector<std::size_t> reach(mSights.size());
    for (const Inner &point : mPoints) {
      for (const Run &run : point.runs)
        reach[run.first] = std::max(reach[run.first], run.end);
    }
    std::vector<Span> found;
    for (std::size_t first = 0, next = 0, end = 0; first < mSights.size(); first = std::max(first + 1, end)) {
      for (; next <= first; ++next)
        end = std::max(end, reach[next]);
      const Span span = end > first ? mSights[first].shot->span.hull(mSights[end - 1].shot->span) : Span();
      if (span.length() >= (found.empty() ? 1 : kLeastGainOfTerm))
        found.push_back(span);
    }
    return mSights.empty() ? std::vector{Span::always()} : found;
  }

  /// They are chosen for the term, but stay open beyond it. So the plan can hand the name on earlier or
  /// later.
  std::vector<NameSite> sitesFor(Span term) const {
    std::vector<NameSite> offers;
    std::vector<Span> inView;
    for (const Inner &point : mPoints) {
      std::vector<Span> open = mSights.empty() ? SpanSet{term} : SpanSet();
      double merit = 0;
      int count = 0;
      for (const Run &run : point.runs) {
        if (!run.span.overlaps(term))
          continue;
        open.push_back(run.span);
        merit = std::accumulate(&point.merits[run.first], &point.merits[run.end - 1] + 1, merit);
        count += int(run.end - run.first);
      }
      const SpanSet used = intersection(intersection(merged(open), {term}), mName.lifetime());
      if (const std::optional<Station> station =
              used.empty() ? std::nullopt : Station::at(point.position, used, mTree)) {
        inView.insert(inView.end(), station->inView.begin(), station->inView.end());
        addOffers(point, merged(open), point.cost + (count > 0 ? 0.3 * (1 - merit / count) : 0), offers);
      }
    }
    return bestSitesOf(std::move(offers), merged(inView), mTree);
  }

  void addOffers(const Inner &point, const SpanSet &open, double cost, std::vector<NameSite> &offers) const {
    for (const double way : {1, -1}) {
      NameSite &offer = offers.emplace_back(NameSite{mIndex, {}, cost});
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

  Land mLand;
  QgsRectangle mBounds;
  double mSide; ///< Of a square as large as the area.
  int mIndex;
  const Name &mName;
  const KeyframeTree &mTree;
  Box mFrame;
  std::vector<std::pair<Point, double>> mCentres; ///< With the pixel sizes that they were found for.
  std::vector<Inner> mPoints;
  std::vector<Sight> mSights;
};

} // namespace

std::vector<Shot> shotsOf(const Camera &camera) {
  constexpr Time kStep = 40; // Shorter misses less of a quick camera, and is slower.
  const double side = std::min(camera.width(), camera.height());
  const auto differ = [&](const View &a, const View &b, double share) {
    return a.toScreen(b.centre).length() > share * side / 8 ||
           std::abs(a.rotation - b.rotation) > share * 30 ||
           std::abs(std::log(a.pixelSize / b.pixelSize)) > share * 0.15;
  };
  const Span period = camera.period();
  const Time step = std::max(kStep, period.length() / 1'000'000);
  std::vector<Shot> shots{{{period.start, period.end}, camera.keyframes().front().view, true}};
  View key = shots.back().view;
  for (Time time = period.start + step; time < period.end; time += step) {
    const View view = camera.at(double(time));
    if (!differ(shots.back().view, view, 0.15))
      continue;
    shots.back().span.end = time;
    shots.push_back({{time, period.end}, view, differ(key, view, 1)});
    key = shots.back().isKey ? view : key;
  }
  return shots;
}

SitedName sitesIn(const QgsGeometry &area, int name, const std::vector<Name> &names,
                  const std::vector<Shot> &shots, const KeyframeTree &tree) {
  return AreaSites(area, name, names[name], tree).find(shots);
}

} // namespace tl
