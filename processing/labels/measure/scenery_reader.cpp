#include "processing/labels/measure/scenery_reader.h"

#include "core/events/presences.h"
#include "core/run/limits.h"
#include "processing/input/tables/point_table.h"
#include "processing/input/values/values.h"
#include "processing/qgis/edge/map_edge.h"

#include <QRegularExpression>

namespace tl {
namespace {

std::vector<Point> verticesOf(const QgsPolylineXY &line) {
  std::vector<Point> points;
  for (const QgsPointXY &point : line)
    points.push_back({point.x(), point.y()});
  return points;
}

Obstacle obstacleOf(const QgsGeometry &part) {
  Obstacle obstacle;
  if (part.type() == compat::kPolygonGeometry) {
    for (const QgsPolylineXY &ring : part.asPolygon()) {
      std::vector<Point> points = verticesOf(ring);
      if (!points.empty() && points.front() != points.back())
        points.push_back(points.front());
      // A ring too short to enclose anything still has its edges.
      while (!points.empty() && points.size() < 4)
        points.push_back(points.front());
      if (!points.empty())
        obstacle.lines.push_back(std::move(points));
    }
    obstacle.shape = Obstacle::Shape::Polygon;
  } else if (part.type() == compat::kLineGeometry) {
    obstacle.lines = {verticesOf(part.asPolyline())};
    obstacle.shape = Obstacle::Shape::Line;
  } else {
    obstacle.lines = {verticesOf({part.asPoint()})};
  }
  return obstacle;
}

/// Returns when the traveller rests on a stop. That includes a flight which only zooms on one.
SpanSet whenAtStops(const std::vector<Focus::Stop> &stops) {
  SpanSet times;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    const bool stays = i + 1 < stops.size() && stops[i + 1].position == stops[i].position;
    append(times, {stops[i].hold.start, stays ? stops[i + 1].hold.start : stops[i].hold.end});
  }
  return times;
}

} // namespace

SceneryReader::SceneryReader(const SceneryOptions &options, const Run &run)
    : mMargin(options.obstacleMargin), mMarkerSize(options.markerSize),
      mKeepsMarkerFree(options.keepsMarkerFree), mCovers(options.screen, run) {
  for (const ChosenLayer &layer : openFeatureLayers(options.obstacles, MixedShapeUse::Whole, run))
    mLayers.push_back(std::make_unique<ObstacleLayer>(layer, run));
}

Surroundings SceneryReader::read(const MapCamera &camera, const KeyframeTree &tree,
                                 const std::vector<Focus::Stop> &stops, QStringList &names, const Run &run,
                                 const Control &control) {
  // A label at the edge of the view reaches beyond it, so obstacles count up to this many pixels outside.
  constexpr double kBeyondView = 2000;
  Surroundings scenery{.obstacleMargin = mMargin};
  const Limit limit(Quantity::Points);
  double vertices = 0;
  for (const auto &layer : mLayers) {
    int outside = 0;
    const VectorSource &source = layer->source();
    MapEdge edge(source.crs(), camera.crs, run.context().transformContext());
    layer->forEachFeature(camera, tree, run, control, [&](const QgsFeature &feature, const auto &whenDrawn) {
      const QgsGeometry mapped =
          feature.geometry().isEmpty() ? QgsGeometry() : edge.toMap(feature.geometry());
      outside += mapped.isNull() && !feature.geometry().isEmpty() ? 1 : 0;
      for (const QgsGeometry &part : mapped.asGeometryCollection()) {
        const QgsRectangle bounds = part.boundingBox();
        const double reach =
            kBeyondView + std::hypot(bounds.width(), bounds.height()) / 2 / tree.node(0).minPixelSize;
        if (part.isEmpty() ||
            !comesIntoView(tree, Track(Point{bounds.center().x(), bounds.center().y()}), reach))
          continue;
        vertices += part.constGet()->nCoordinates();
        limit.check(vertices);
        Obstacle &obstacle = scenery.obstacles.emplace_back(obstacleOf(part));
        obstacle.lifetime = whenDrawn();
        obstacle.feature = source.identityOf(feature.id());
        names << QStringLiteral("%1 #%2").arg(source.name(), QString::number(feature.id()));
      }
    });
    if (outside > 0)
      run.warn(Text::tr("Skipped %1 obstacles of “%2” that the map CRS cannot hold.")
                   .arg(QString::number(outside), source.name()));
  }

  for (const Box &area : mCovers.areasIn(camera.camera.frame())) {
    scenery.screenAreas.push_back(area);
    names << Text::tr("screen area %1").arg(scenery.screenAreas.size());
  }
  if (mMarkerSize > 0 || !stops.empty()) {
    scenery.marker = MapSymbol{.anchor = Track(camera.wayOfTraveller()),
                               .box = Box().grown((mMarkerSize > 0 ? mMarkerSize : kRoomOfStopMarker) / 2),
                               .lifetime = mMarkerSize > 0 ? SpanSet{Span::always()} : whenAtStops(stops)};
    // A stop's own name may still touch its marker, through `footprintsOfStops`, which is filled later.
    scenery.markerMayTouchPassedLabels = stops.empty() && !mKeepsMarkerFree;
    names << Text::tr("position marker");
  }
  scenery.covers = mCovers.hiddenDuring(camera, run, control);
  return scenery;
}

} // namespace tl
