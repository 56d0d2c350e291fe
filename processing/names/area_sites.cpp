#include "processing/names/area_sites.h"

#include "processing/names/site_choice.h"
#include "processing/names/text_shapes.h"
#include "processing/names/visible_part.h"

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
constexpr double kLeastDepth = 0.6;
constexpr double kMostOffCentre = 0.25;
/// A name is not handed on for less time. Less names more slivers, with more changes.
constexpr Time kShortestTerm = 1500;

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
      : mPolygons(polygonsOf(area)), mBounds(area.boundingBox()), mSide(std::sqrt(area.area())),
        mIndex(index), mName(name), mTree(tree), mFrame(tree.camera().frame()) {}

  SitedName find(const std::vector<Shot> &shots) {
    if (mPolygons.empty())
      return {};
    if (const Placing &placing = mName.placing();
        placing.siting == Siting::AtCentroid && placing.usesWholeCentroid) {
      const QgsGeometry centroid = mPolygons.front().centroid();
      const bool movesInside = placing.keepsCentroidInside && !mPolygons.front().contains(centroid);
      mPoints.push_back({pointIn(movesInside ? mPolygons.front().pointOnSurface() : centroid)});
    } else {
      look(shots);
    }
    for (std::size_t sight = 0; sight < mSights.size(); ++sight)
      judge(sight);
    SitedName name{{}, {HUGE_VAL}};
    for (const Span term : terms()) {
      if (std::vector<NameSite> sites = sitesFor(term); !sites.empty())
        name.labels.push_back(std::move(sites));
    }
    return name;
  }

private:
  /// Where the name could stand.
  struct Inner {
    Point position;
    int polygon = 0;
    double depth = 0;
    double cost = 0;
    std::optional<Point> along = {};
    std::vector<float> merits = {}; ///< For each sight: up to 1, or 0 while it is closed.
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
    for (bool isStale = true; const Shot &shot : shots) {
      const View &view = shot.view;
      const Point centre = view.toScreen({mBounds.center().x(), mBounds.center().y()});
      const Point size = Point{mBounds.width(), mBounds.height()} * (1 / view.pixelSize);
      const Box onScreen = Box::around(centre, size).turnedAbout(centre, view.rotation);
      isStale = isStale || shot.isKey;
      const SpanSet alive = mFrame.overlaps(onScreen) ? intersection(lifetime, {shot.span}) : SpanSet();
      if (alive.empty())
        continue;
      const bool isWhole = mFrame.contains(onScreen) || size.length() < kSmall * mFrame.height;
      if (std::exchange(isStale, false) || isWhole != (part && part == whole)) {
        if (const auto found =
                isWhole && whole
                    ? std::nullopt
                    : visiblePartOf(mPolygons, view, isWhole ? std::nullopt : std::optional(mFrame),
                                    centroidDepth))
          (isWhole ? whole : part) = std::make_shared<VisiblePart>(*found);
        else if (!isWhole)
          part = nullptr;
        part = isWhole ? whole : part;
        if (part)
          addPointsIn(*part, view, mName.lookAt(alive.front().start));
      }
      // With no part, only the area's bounds are in view.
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
    const Shore &shore = mShores.try_emplace(part.polygon, mPolygons[part.polygon]).first->second;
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
    const double room = Shore(part.shape).depthOf(part.centre) / view.pixelSize / 3;
    const Point step{std::min(look.ink.width / 2, room), std::min(look.ink.height, room)};
    const Point right = along.value_or(Rotation::ofDegrees(-view.rotation).apply({1, 0}));
    for (const Point steps : {Point{0, 1}, {0, 2}, {1, 0}, {2, 0}, {1, 1}, {1, -1}}) {
      const Point offset =
          (right * (steps.x * step.x) + Point{-right.y, right.x} * (steps.y * step.y)) * view.pixelSize;
      for (const double way : {1, -1}) {
        if (room > 1)
          add(part.centre + offset * way, 0.03 * steps.length());
      }
    }
  }

  void judge(std::size_t index) {
    const Sight &sight = mSights[index];
    const View &view = sight.shot->view;
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    std::vector<double> depths;
    for (const Inner &point : mPoints) {
      const Point at = rotation.apply(point.position - view.centre);
      const double toEdge = std::min(mFrame.width / 2 * view.pixelSize - std::abs(at.x),
                                     mFrame.height / 2 * view.pixelSize - std::abs(at.y));
      depths.push_back(!sight.part || point.polygon != sight.part->polygon ? 0
                       : sight.isWhole                                     ? point.depth
                                                                           : std::min(point.depth, toEdge));
    }
    const double deepest = depths.empty() ? 0 : std::ranges::max(depths);
    for (std::size_t i = 0; i < mPoints.size(); ++i) {
      const double offCentre =
          deepest > 0 ? (mPoints[i].position - sight.part->centre).length() / sight.part->extent : 0;
      const bool isOpen = deepest > 0 && depths[i] >= kLeastDepth * deepest && offCentre <= kMostOffCentre;
      mPoints[i].merits.push_back(isOpen ? float(depths[i] / deepest - 2 * offCentre) : 0);
    }
  }

  /// The sight after the last of those from `first` on in which a point is open.
  std::size_t endOfRun(const Inner &point, std::size_t first) const {
    return std::find(point.merits.begin() + std::ptrdiff_t(first), point.merits.end(), 0.0F) -
           point.merits.begin();
  }

  /// Reaching on through the times in which the area is out of view.
  Span spanOf(std::size_t first, std::size_t end) const {
    return {first > 0 ? mSights[first - 1].shot->span.end : -kNever,
            end < mSights.size() ? mSights[end].shot->span.start : kNever};
  }

  /// The fewest spans in each of which one point stays open.
  std::vector<Span> terms() const {
    std::vector<Span> found;
    for (std::size_t first = 0; first < mSights.size();) {
      std::size_t end = first;
      for (const Inner &point : mPoints)
        end = std::max(end, endOfRun(point, first));
      const Span span = spanOf(first, end);
      const bool isLong =
          end > first && mSights[end - 1].shot->span.end - mSights[first].shot->span.start >= kShortestTerm;
      if (isLong || (end == mSights.size() && found.empty())) {
        found.push_back({std::max(span.start, found.empty() ? -kNever : found.back().end), span.end});
        first = end;
      } else {
        ++first;
      }
    }
    return found.empty() ? std::vector{Span::always()} : found;
  }

  std::vector<NameSite> sitesFor(Span term) const {
    std::vector<NameSite> offers;
    std::vector<Span> inView;
    for (const Inner &point : mPoints) {
      SpanSet open = mSights.empty() ? SpanSet{term} : SpanSet();
      Point merit; // The sum, and the count.
      for (std::size_t first = 0; first < mSights.size(); ++first) {
        if (point.merits[first] > 0 && mSights[first].shot->span.overlaps(term)) {
          append(open, spanOf(first, first + 1).intersection(term));
          merit = merit + Point{point.merits[first], 1};
        }
      }
      const std::optional<Station> station =
          open.empty() ? std::nullopt
                       : Station::at(point.position, intersection(open, mName.lifetime()), mTree);
      if (!station)
        continue;
      inView.insert(inView.end(), station->inView.begin(), station->inView.end());
      addOffers(point, open, point.cost + (merit.y > 0 ? 0.3 * (1 - merit.x / merit.y) : 0), offers);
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

  std::vector<QgsGeometry> mPolygons;
  QgsRectangle mBounds;
  double mSide; ///< Of a square as large as the area.
  int mIndex;
  const Name &mName;
  const KeyframeTree &mTree;
  Box mFrame;
  std::map<int, Shore> mShores;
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
