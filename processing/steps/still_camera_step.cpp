#include "processing/steps/still_camera_step.h"

#include "processing/basics/map_crs.h"
#include "processing/steps/route_camera_step.h"

#include <qgsproject.h>

namespace tl {
namespace {

struct Survey {
  std::vector<QgsReferencedRectangle> extents;
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  bool lastAppears = false; ///< The last thing to happen is that a feature comes to stay.
};

Survey survey(const InstanceStep &layers, const Control &control) {
  Survey found;
  for (const auto &layer : layers.layers()) {
    SourceLayer &source = layer->source();
    Envelope bounds;
    source.forEachFeature(control, [&](const QgsFeature &feature) {
      if (feature.geometry().isEmpty())
        return;
      const QgsRectangle box = feature.geometry().boundingBox();
      bounds.include({box.xMinimum(), box.yMinimum()});
      bounds.include({box.xMaximum(), box.yMaximum()});
      const auto [from, to, includesEnd] = source.lifetimes().of(source.expressions());
      for (const double time : {from, layer->followsTracks() ? from : to}) {
        if (!std::isfinite(time))
          continue;
        found.first = std::min(found.first, time);
        found.lastAppears =
            time >= found.last ? std::isinf(to) && !layer->followsTracks() : found.lastAppears;
        found.last = std::max(found.last, time);
      }
    });
    if (bounds.low.isFinite())
      found.extents.emplace_back(QgsRectangle(bounds.low.x, bounds.low.y, bounds.high.x, bounds.high.y),
                                 source.crs());
  }
  return found;
}

/// A grid over each extent, since its corners alone miss where a projection bulges.
std::vector<Point> samplesIn(const std::vector<QgsReferencedRectangle> &extents,
                             const QgsCoordinateReferenceSystem &crs, const Run &run) {
  constexpr int kSteps = 16;
  std::vector<Point> samples;
  for (const QgsReferencedRectangle &extent : extents) {
    const MapProjection projection(extent.crs(), crs, run.context().transformContext());
    for (int column = 0; column <= kSteps; ++column) {
      for (int row = 0; row <= kSteps; ++row)
        samples.push_back(projection.toMap(Point{extent.xMinimum() + extent.width() * column / kSteps,
                                                 extent.yMinimum() + extent.height() * row / kSteps}));
    }
  }
  std::erase_if(samples, [](Point point) { return !point.isFinite(); });
  if (samples.empty())
    fail(Text::tr("There is nothing to show: the layers are empty, or the map CRS cannot hold the extent. "
                  "Set EXTENT, or choose another CRS."));
  return samples;
}

} // namespace

void StillCameraStep::declare(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterExtent>(
      Text::tr("What the view must show. By default all of the layers."), "EXTENT", Text::tr("Extent"),
      QVariant(), true);
  parameters.dateTime("START_TIME", Text::tr("Start time"),
                      Text::tr("In UTC, to the second. By default the layers' earliest time."));
  parameters.dateTime("END_TIME", Text::tr("End time"),
                      Text::tr("In UTC. By default the layers' latest time."));
  parameters.number("DURATION", Text::tr("Duration (seconds)"), 60, 0.001, 1e8,
                    Text::tr("How long the animation lasts."));
  declareViewSize(parameters.advanced());
  parameters.advanced().crs(
      Text::tr("Map CRS"),
      Text::tr("By default the project's if it is projected, else one that suits the extent."));
}

StillCameraStep::StillCameraStep(const Run &run)
    : mStart(run.unixSeconds("START_TIME")), mEnd(run.unixSeconds("END_TIME")),
      mDuration(fromSeconds(run.number("DURATION"))), mWidth(run.integer("VIEW_WIDTH")),
      mHeight(run.integer("VIEW_HEIGHT")), mCrs(run.crs("CRS")) {
  if (run.isSet("EXTENT")) {
    const auto *extent = run.definition("EXTENT");
    auto crs = QgsProcessingParameters::parameterAsExtentCrs(extent, run.parameters(), run.context());
    crs = crs.isValid() ? crs : mCrs.isValid() ? mCrs : run.layers("LAYERS").front()->crs();
    mExtent = {QgsProcessingParameters::parameterAsExtent(extent, run.parameters(), run.context()), crs};
    if (!(mExtent.width() > 0 && mExtent.height() > 0) || !mExtent.isFinite())
      fail(Text::tr("EXTENT has no area. Give it as xmin,xmax,ymin,ymax [EPSG:code], or leave it empty."));
  }
  if (const QgsProject *project = run.context().project();
      !mCrs.isValid() && project && !project->crs().isGeographic())
    mCrs = project->crs();
}

QgsCoordinateReferenceSystem StillCameraStep::chooseCrs(const std::vector<QgsReferencedRectangle> &extents,
                                                        const Run &run) const {
  if (mCrs.isValid())
    return mCrs;
  if (!extents.empty() && !extents.front().crs().isGeographic())
    return extents.front().crs();
  std::vector<LonLat> places;
  for (const Point point : samplesIn(extents, wgs84(), run))
    places.push_back({point.x, point.y});
  // A view that never turns may show much of the world in plain degrees.
  return capAround(places).radius < 40 ? conformalCrsFor(places) : extents.front().crs();
}

MapCamera StillCameraStep::run(const InstanceStep &layers, const Run &run, const Control &control) const {
  const bool hasExtent = mExtent.crs().isValid();
  const Survey found = hasExtent && mStart && mEnd ? Survey() : survey(layers, control);
  const std::vector<QgsReferencedRectangle> extents = hasExtent ? std::vector{mExtent} : found.extents;
  const QgsCoordinateReferenceSystem crs = chooseCrs(extents, run);
  Envelope bounds;
  for (const Point point : samplesIn(extents, crs, run))
    bounds.include(point);
  const Point size = bounds.high - bounds.low;
  // The layers' own extent gets a border for the outermost labels, and a single point gets a town around it.
  double pixelSize = std::max(size.x / mWidth, size.y / mHeight) * (hasExtent ? 1 : 1.15);
  pixelSize = pixelSize > 0 ? pixelSize : QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits());

  const bool isTimed = std::isfinite(found.first);
  const double start = std::floor(mStart.value_or(isTimed ? found.first
                                                  : mEnd  ? *mEnd - toSeconds(mDuration)
                                                          : Clock().epoch));
  // Features that come to stay would never be seen if the animation ended as the last one comes.
  const double lastSeen = found.last + (found.lastAppears ? (found.last - start) / 20 : 0);
  const double end =
      mEnd.value_or(isTimed && found.last > found.first ? lastSeen : start + toSeconds(mDuration));
  if (!(end > start))
    fail(Text::tr("END_TIME, %1, is not after START_TIME, %2. Correct one of them.")
             .arg(utcOf(qint64(end * 1000)).toString(Qt::ISODate),
                  utcOf(qint64(start * 1000)).toString(Qt::ISODate)));
  if (!isTimed && !(mStart && mEnd))
    run.warn(Text::tr("No layer has times, so nothing will change. Switch on “Dynamic Temporal Control” in a "
                      "layer's properties."));

  const View view{mix(bounds.low, bounds.high, 0.5), 0, pixelSize};
  const Camera camera({{0, view}, {mDuration, view}}, mWidth, mHeight);
  const Clock clock{start, (end - start) / toSeconds(mDuration)};
  return {camera, clock, crs, cameraId(camera, clock)};
}

} // namespace tl
