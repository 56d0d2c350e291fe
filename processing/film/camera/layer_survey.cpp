#include "processing/film/camera/layer_survey.h"

namespace tl {
namespace {

bool isBeyondPole(const QgsGeometry &inDegrees) {
  return std::abs(inDegrees.boundingBox().center().y()) > 90;
}

void include(const QgsGeometry &shape, Envelope &bounds) {
  const QgsRectangle box = shape.boundingBox();
  bounds.include({box.xMinimum(), box.yMinimum()});
  bounds.include({box.xMaximum(), box.yMaximum()});
}

/// Visits the features that have a place on the globe, and are no stray fixes.
void forEachPlaced(LayerMeasurer &layer, const Run &run, const Control &control,
                   const std::function<void(const QgsFeature &)> &visit) {
  const TrackFixes &fixes = layer.prepare(run, control);
  const bool isInDegrees = layer.source().crs().isGeographic();
  layer.source().forEachFeature(control, [&](const QgsFeature &feature) {
    if (feature.geometry().isEmpty() || fixes.isStray(feature.id()))
      return;
    if (!isInDegrees || !isBeyondPole(feature.geometry()))
      visit(feature);
  });
}

void addPeriod(const Lifetimes::Period &period, Survey &found) {
  if (period.to < period.from)
    return;
  for (const double time : {period.from, period.to}) {
    if (!std::isfinite(time))
      continue;
    found.first = std::min(found.first, time);
    if (time > found.last)
      found.lastAppears = std::isinf(period.to);
    else if (time == found.last && std::isinf(period.to))
      found.lastAppears = true;
    found.last = std::max(found.last, time);
  }
}

void addThings(const LayerMeasurer &layer, bool isInDegrees, Survey &found, Envelope &bounds) {
  const Things &things = *layer.things();
  for (const Thing &thing : things.all()) {
    for (std::size_t index = 0; index < thing.rows.size(); ++index) {
      const TimedRow &row = *thing.rows[index];
      if (!layer.source().isSelected(row.feature.id()) ||
          (isInDegrees && isBeyondPole(things.shapes()[row.shape])))
        continue;
      include(things.shapes()[row.shape], bounds);
      addPeriod(row.period, found);
      if (!thing.comesWith(index) || !std::isfinite(row.period.from) || row.period.to < row.period.from)
        continue;
      // A thing that stays is cut short by nothing but the film's end.
      const bool stays = std::isinf(thing.rows.back()->period.to);
      const Time needs = std::max(things.leastTimeOf(thing),
                                  stays ? layer.options().rules.shortestShowing(thing.characters) : 0);
      if (needs > 0)
        found.arrivals.push_back({.seconds = row.period.from, .needs = needs});
    }
  }
  if (const std::optional<Periods> &periods = things.periods(); periods && !layer.source().hasSelection())
    addPeriod({.from = periods->end, .to = periods->end}, found);
}

} // namespace

double Survey::endOfClock(double start, Time duration) const {
  // Features that come to stay would never be seen if the film ended as the last one comes, so it goes on 5%
  // longer.
  double end = last + (lastAppears ? (last - start) / 20 : 0);
  for (const Arrival &arrival : arrivals) {
    // The added frame makes up for rounding. No arrival gets more than half of the film.
    const double share = std::min(0.5, double(arrival.needs + kUsualFrame) / double(duration));
    end = std::max(end, start + (arrival.seconds - start) / (1 - share));
  }
  return end;
}

Survey survey(const LayerMeasurers &layers, const Run &run, const Control &control) {
  Survey found;
  for (const auto &layer : layers) {
    VectorSource &source = layer->source();
    const TrackFixes &fixes = layer->prepare(run, control);
    Envelope bounds;
    const auto addFeature = [&](const QgsFeature &feature) {
      include(feature.geometry(), bounds);
      const std::optional<TrackFixes::Fix> fix = fixes.of(feature.id());
      addPeriod(fix ? Lifetimes::Period{.from = fix->seconds, .to = fix->untilSeconds}
                    : source.lifetimes().of(source.expressions()),
                found);
    };
    if (layer->things())
      addThings(*layer, source.crs().isGeographic(), found, bounds);
    else
      forEachPlaced(*layer, run, control, addFeature);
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
