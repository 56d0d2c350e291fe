#include "processing/film/camera/layer_survey.h"

namespace tl {
namespace {

/// Visits the features that have a place on the globe, and are no stray fixes.
void forEachPlaced(LayerMeasurer &layer, const Run &run, const Control &control,
                   const std::function<void(const QgsFeature &)> &visit) {
  const TrackFixes &fixes = layer.prepare(run, control);
  const bool isInDegrees = layer.source().crs().isGeographic();
  layer.source().forEachFeature(control, [&](const QgsFeature &feature) {
    if (feature.geometry().isEmpty() || fixes.isStray(feature.id()))
      return;
    const bool isBeyondPole = isInDegrees && std::abs(feature.geometry().boundingBox().center().y()) > 90;
    if (!isBeyondPole)
      visit(feature);
  });
}

} // namespace

Survey survey(const LayerMeasurers &layers, const Run &run, const Control &control) {
  Survey found;
  for (const auto &layer : layers) {
    VectorSource &source = layer->source();
    const TrackFixes &fixes = layer->prepare(run, control);
    Envelope bounds;
    forEachPlaced(*layer, run, control, [&](const QgsFeature &feature) {
      const QgsRectangle box = feature.geometry().boundingBox();
      bounds.include({box.xMinimum(), box.yMinimum()});
      bounds.include({box.xMaximum(), box.yMaximum()});
      const std::optional<TrackFixes::Fix> fix = fixes.of(feature.id());
      const auto [from, to, includesEnd] =
          fix ? Lifetimes::Period{fix->seconds, fix->seconds} : source.lifetimes().of(source.expressions());
      for (const double time : {from, to}) {
        if (!std::isfinite(time))
          continue;
        found.first = std::min(found.first, time);
        if (time > found.last)
          found.lastAppears = std::isinf(to);
        else if (time == found.last && std::isinf(to))
          found.lastAppears = true;
        found.last = std::max(found.last, time);
      }
    });
    if (bounds.low.isFinite())
      found.extents.emplace_back(QgsRectangle(bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y),
                                 source.crs());
  }
  return found;
}

std::optional<QgsReferencedRectangle> extentAcrossDateLine(const LayerMeasurers &layers, const Run &run,
                                                           const Control &control) {
  // These take the longitudes as they are written, from -180 to 180, and from 0 to 360.
  Envelope written;
  Envelope usual;
  Envelope across;
  for (const auto &layer : layers) {
    const MapProjection toWgs84(layer->source().crs(), wgs84(), run.context().transformContext());
    forEachPlaced(*layer, run, control, [&](const QgsFeature &feature) {
      const QgsGeometry shape = feature.geometry();
      for (auto vertex = shape.vertices_begin(); vertex != shape.vertices_end(); ++vertex) {
        const Point place = toWgs84.toMap(Point{(*vertex).x(), (*vertex).y()});
        written.include(place);
        usual.include({std::remainder(place.x, 360), place.y});
        across.include({std::remainder(place.x - 180, 360) + 180, place.y});
      }
    });
  }
  const auto widthOf = [](const Envelope &bounds) { return bounds.high.x - bounds.low.x; };
  // Another way to count is taken only if it makes the extent a quarter narrower. Layers that are written
  // from 0 to 360 are cut at Greenwich, so for them the usual way may be the narrow one.
  const Envelope &best = widthOf(across) < 0.75 * widthOf(usual) ? across : usual;
  if (&best == &usual && !(widthOf(usual) < 0.75 * widthOf(written)))
    return std::nullopt;
  return QgsReferencedRectangle(QgsRectangle(best.low.x, best.low.y, best.high.x, best.high.y), wgs84());
}

} // namespace tl
