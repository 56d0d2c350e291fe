#include "processing/film/camera/stop_places.h"

#include "processing/labels/measure/anchors.h"
#include "processing/qgis/map_crs.h"

namespace tl {
namespace {

/// A view is a wider look at a stop only if it shows at least this many times as much ground across.
constexpr double kLeastZoomToCloserStop = 2;

/// Returns a point on a shape that a viewer takes for its middle.
QgsGeometry heartOf(const QgsGeometry &shape) {
  QgsGeometry centroid = shape.centroid();
  if (shape.type() == compat::kPointGeometry)
    return shape.nearestPoint(centroid);
  const Point ofLabel = anchorsOf(shape).front();
  QgsGeometry anchor = QgsGeometry::fromPointXY({ofLabel.x, ofLabel.y});
  if (shape.type() != compat::kPolygonGeometry || !shape.contains(centroid))
    return anchor;
  // The anchor of a long, even area may lie at either end, so the centroid is preferred if it lies well
  // inside.
  const QgsGeometry outline(shape.constGet()->boundary());
  return centroid.distance(outline) > anchor.distance(outline) / 2 ? centroid : anchor;
}

} // namespace

std::vector<Point> placesOfStops(const std::vector<WishedStop> &stops, const std::vector<TourStop> &views,
                                 const Box &frame, const QgsCoordinateReferenceSystem &crs,
                                 const QgsCoordinateTransformContext &transforms) {
  const auto isInView = [&](Point place, std::size_t stop) {
    return place.isFinite() && frame.contains(Box().moved(views[stop].view.toScreen(place)));
  };
  std::vector<Point> places;
  std::optional<MapProjection> toMap;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (!toMap || stops[i].crs != stops[i - 1].crs)
      toMap.emplace(stops[i].crs, crs, transforms);
    const QgsGeometry heart =
        stops[i].kind == WishedStop::Kind::Feature ? heartOf(stops[i].shape) : stops[i].shape.centroid();
    const Point place =
        heart.isEmpty() ? Point{NAN, NAN} : toMap->toMap(Point{heart.vertexAt(0).x(), heart.vertexAt(0).y()});
    // A view that was composed on another map is meant by its middle, wherever its centroid has come to lie.
    const bool isView = stops[i].kind == WishedStop::Kind::ComposedView;
    places.push_back(!isView && isInView(place, i) ? place : views[i].view.centre);
  }
  const auto isWiderLook = [&](std::size_t wide, std::size_t close) {
    const WishedStop &stop = stops[wide];
    if (stop.hasCard() || stop.shape.type() != compat::kPolygonGeometry ||
        views[wide].view.pixelSize < kLeastZoomToCloserStop * views[close].view.pixelSize ||
        !isInView(places[close], wide))
      return false;
    const Point own = MapProjection(crs, stop.crs, transforms).toMap(places[close]);
    return stop.kind != WishedStop::Kind::Feature ||
           (own.isFinite() && stop.shape.intersects(QgsGeometry::fromPointXY({own.x, own.y})));
  };
  std::vector<bool> leadsIn(stops.size());
  for (std::size_t i = stops.size() - 1; i > 0; --i) {
    leadsIn[i - 1] = isWiderLook(i - 1, i);
    if (leadsIn[i - 1])
      places[i - 1] = places[i];
  }
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (!leadsIn[i] && isWiderLook(i, i - 1))
      places[i] = places[i - 1];
  }
  return places;
}

} // namespace tl
