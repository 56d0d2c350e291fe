#include "processing/names/area_sites.h"

#include "processing/names/site_choice.h"
#include "processing/names/text_shapes.h"

namespace tl {
namespace {

/// An area that is smaller than this share of the view's height is named as a whole.
constexpr double kSmall = 0.3;
/// Centres that lie nearer than this many pixels are one.
constexpr double kSameCentre = 8;
/// So many times as long as wide, an area is worth turning its name for.
constexpr double kSlender = 1.3;

Point pointIn(const QgsGeometry &point) {
  return point.isEmpty() ? Point{NAN, NAN} : Point{point.vertexAt(0).x(), point.vertexAt(0).y()};
}

QgsGeometry geometryAt(Point point) {
  return QgsGeometry::fromPointXY({point.x, point.y});
}

/// A box on the screen, at a point of the map.
QgsGeometry groundOf(const Box &box, Point at, const View &view) {
  QgsPolylineXY ring;
  for (const Point corner : TurnedBox::of(box).turned(Rotation::ofDegrees(-view.rotation)).corners())
    ring << QgsPointXY(at.x + corner.x * view.pixelSize, at.y + corner.y * view.pixelSize);
  return QgsGeometry::fromPolygonXY({ring});
}

QgsGeometry largestPartOf(const QgsGeometry &shape) {
  QgsGeometry largest;
  for (const QgsGeometry &part : shape.asGeometryCollection()) {
    if (part.area() > std::max(0.0, largest.area()))
      largest = part;
  }
  return largest;
}

class AreaSites {
public:
  AreaSites(const QgsGeometry &area, int index, const Name &name, const KeyframeTree &tree)
      : mArea(area), mIndex(index), mName(name), mFootprint(name.footprint), mTree(tree) {
    if (name.placing.leastSize > 0)
      mFootprint.maxPixelSize =
          std::min(mFootprint.maxPixelSize, std::sqrt(area.area()) / name.placing.leastSize);
  }

  SitedName find(const std::vector<View> &views) {
    const QgsRectangle bounds = mArea.boundingBox();
    const Box frame = mTree.camera().frame();
    std::vector<const View *> whole;
    std::vector<const View *> partial;
    for (const View &view : views) {
      const Point centre = view.toScreen({bounds.center().x(), bounds.center().y()});
      const Box onScreen = Box::around(centre, Point{bounds.width(), bounds.height()} * (1 / view.pixelSize))
                               .turnedAbout(centre, view.rotation);
      if (frame.overlaps(onScreen))
        (frame.contains(onScreen) ? whole : partial).push_back(&view);
    }
    const View &usual =
        whole.empty() ? partial.empty() ? views.front() : *partial.front() : *whole[whole.size() / 2];
    const bool isCentroidFixed =
        mName.placing.siting == Siting::AtCentroid && mName.placing.usesWholeCentroid;
    // An area may also pass by between two of the views.
    if (!whole.empty() || partial.empty() || isCentroidFixed)
      addStationsIn(largestPartOf(mArea), usual);
    const bool isSmall =
        std::hypot(bounds.width(), bounds.height()) < kSmall * frame.height * usual.pixelSize;
    if (!isCentroidFixed && (whole.empty() || !isSmall)) {
      for (const View *view : partial)
        addStationsIn(largestPartOf(mArea.intersection(groundOf(frame, view->centre, *view))), *view);
    }
    return chooseSites(
        mStations, [&](std::size_t i) { return offersAt(i); }, {}, mTree);
  }

private:
  void addStation(Point position, double cost, std::optional<Point> along) {
    if (std::optional<Station> station = Station::at(position, mFootprint, mTree)) {
      mStations.emplace_back(std::move(*station)).cost = cost;
      mDirections.push_back(along);
    }
  }

  bool isNew(Point centre, const View &view) {
    if (!centre.isFinite() || std::ranges::any_of(mCentres, [&](Point known) {
          return (known - centre).length() < kSameCentre * view.pixelSize;
        }))
      return false;
    mCentres.push_back(centre);
    return true;
  }

  /// That of the area around a point, if a level text has no room there.
  std::optional<Point> directionAt(Point centre, const QgsGeometry &part, const View &view) const {
    if (!mName.placing.mayTurnInside ||
        part.contains(groundOf(Box::around({}, mName.size * 1.5), centre, view)))
      return std::nullopt;
    const QgsGeometry near = part.intersection(geometryAt(centre).buffer(mName.size.x * view.pixelSize, 4));
    const QgsPolylineXY corners = largestPartOf(near).orientedMinimumBoundingBox().asPolygon().value(0);
    if (corners.size() < 3)
      return std::nullopt;
    const auto [shorter, longer] = std::ranges::minmax(
        std::array{Point{corners[1].x() - corners[0].x(), corners[1].y() - corners[0].y()},
                   Point{corners[2].x() - corners[1].x(), corners[2].y() - corners[1].y()}},
        {}, &Point::length);
    return longer.length() > kSlender * shorter.length() ? std::optional(longer * (1 / longer.length()))
                                                         : std::nullopt;
  }

  void addStationsIn(const QgsGeometry &part, const View &view) {
    if (part.isEmpty())
      return;
    if (mName.placing.siting == Siting::AtCentroid) {
      const QgsGeometry centroid = part.centroid();
      const Point centre = pointIn(
          mName.placing.keepsCentroidInside && !part.contains(centroid) ? part.pointOnSurface() : centroid);
      if (isNew(centre, view))
        addStation(centre, mStations.empty() ? 0 : 0.05, {});
      return;
    }
    const Point centre = pointIn(part.poleOfInaccessibility(view.pixelSize));
    if (!isNew(centre, view))
      return;
    const std::optional<Point> along = directionAt(centre, part, view);
    const Point right = along.value_or(Rotation::ofDegrees(-view.rotation).apply({1, 0}));
    const QgsGeometry shore(part.constGet()->boundary());
    // Around the middle there are places to which the name can make way.
    for (const Point steps : {Point{0, 0},
                              {0, 1},
                              {0, -1},
                              {1, 0},
                              {-1, 0},
                              {0, 2},
                              {0, -2},
                              {1, 1},
                              {-1, -1},
                              {-1, 1},
                              {1, -1},
                              {2, 0},
                              {-2, 0}}) {
      const Point position = centre + (right * (steps.x * mName.ink.width / 2) +
                                       Point{-right.y, right.x} * (steps.y * mName.ink.height)) *
                                          view.pixelSize;
      const double room = shore.distance(geometryAt(position)) / view.pixelSize;
      if (steps == Point() || (room > mName.size.y / 2 && part.contains(geometryAt(position))))
        addStation(position, 0.03 * steps.length() + 0.3 / (1 + room / mName.size.y), along);
    }
  }

  std::vector<NameSite> offersAt(std::size_t station) const {
    NameSite level{mIndex, mFootprint};
    level.footprint.anchor = Track(mStations[station].position);
    const std::optional<Point> along = mDirections[station];
    if (!along)
      return {level};
    std::vector<NameSite> offers(mName.placing.mayBeUpsideDown ? 1 : 2, level);
    for (double way = along->x < 0 ? -1 : 1; NameSite & offer : offers)
      layStraight(offer, mName, {}, *along * std::exchange(way, -way));
    return offers;
  }

  const QgsGeometry &mArea;
  int mIndex;
  const Name &mName;
  Footprint mFootprint;
  const KeyframeTree &mTree;
  std::vector<Point> mCentres;
  /// Two lists in step.
  std::vector<Station> mStations;
  std::vector<std::optional<Point>> mDirections;
};

} // namespace

std::vector<View> distinctViewsOf(const Camera &camera) {
  constexpr Time kStep = 200; // Shorter misses less of a quick camera, and is slower.
  const double side = std::min(camera.width(), camera.height());
  std::vector<View> views{camera.keyframes().front().view};
  for (Time time = camera.period().start; time < camera.period().end + kStep; time += kStep) {
    const View view = camera.at(double(time));
    const View &last = views.back();
    if (last.toScreen(view.centre).length() > side / 5 || std::abs(view.rotation - last.rotation) > 30 ||
        std::abs(std::log(view.pixelSize / last.pixelSize)) > 0.2)
      views.push_back(view);
  }
  return views;
}

SitedName sitesIn(const QgsGeometry &area, int name, const std::vector<Name> &names,
                  const std::vector<View> &views, const KeyframeTree &tree) {
  return AreaSites(area, name, names[name], tree).find(views);
}

} // namespace tl
