#include "processing/film/camera/still_camera_source.h"

#include "core/camera/framing.h"
#include "processing/input/tables/point_table.h"
#include "processing/qgis/map_crs.h"

#include <qgsproject.h>

namespace tl {
namespace {

/// Returns a grid of points over each extent in a CRS, since the corners alone miss where a projection
/// bulges.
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

std::vector<LonLat> placesIn(const std::vector<QgsReferencedRectangle> &extents, const Run &run) {
  std::vector<LonLat> places;
  for (const Point point : samplesIn(extents, wgs84(), run))
    places.push_back({point.x, point.y});
  return places;
}

bool spansHalfTheGlobe(const std::vector<LonLat> &places) {
  const auto [west, east] = std::ranges::minmax(places, {}, &LonLat::lon);
  return east.lon - west.lon > 180 || east.lon > 180;
}

bool isCutAtDateLine(const QgsCoordinateReferenceSystem &crs, double latitude, const Run &run) {
  const MapProjection projection(wgs84(), crs, run.context().transformContext());
  const auto apart = [&](double a, double b) {
    return (projection.toMap(Point{a, latitude}) - projection.toMap(Point{b, latitude})).length();
  };
  // A step across the date line is compared with one of the same size beside it.
  return !(apart(179.99, -179.99) < 10 * apart(179.97, 179.99));
}

/// The view of the layers' own extent is wider by this factor, for the outermost labels.
constexpr double kBorderForLabels = 1.15;

/// Returns the view that shows the points, and is wider than they need by the factor `border`.
View stillViewOf(const std::vector<Point> &points, QSize frame, double tilt, double border,
                 const QgsCoordinateReferenceSystem &crs) {
  Envelope bounds;
  for (const Point point : points)
    bounds.include(point);
  const Point size = bounds.high - bounds.low;
  const Point middle = mix(bounds.low, bounds.high, 0.5);
  // A single point gets a town around it.
  if (size == Point())
    return {.centre = middle,
            .pixelSize = QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits()),
            .tilt = tilt};
  if (tilt == 0)
    return {.centre = middle,
            .pixelSize = std::max(size.x / frame.width(), size.y / frame.height()) * border};
  const Point pixels{double(frame.width()), double(frame.height())};
  const Framing framing{.frame = Box::around({}, pixels), .tilt = tilt};
  return framing.viewOf(points, 0, pixels * ((1 - 1 / border) / 2), 0);
}

} // namespace

StillCameraSource::StillCameraSource(const StillCameraRequest &request, const LayerMeasurers &layers,
                                     const Run &run)
    : mClock(request.clock), mDuration(request.duration), mSize(request.viewSize), mTilt(request.tilt),
      mCrs(request.crs), mIsCrsGiven(mCrs.isValid()) {
  if (const std::optional<QgsReferencedRectangle> ofTable = extentOfTable(request.extentSource, run)) {
    mExtent = *ofTable;
    // Points in a row from west to east still say what to show.
    if (!(mExtent.width() > 0 || mExtent.height() > 0) || !mExtent.isFinite())
      fail(Text::tr(
          "EXTENT has no area, as its table has fewer than two places. Give more, or leave it empty."));
  } else if (request.extent) {
    mExtent = *request.extent;
    if (!mExtent.crs().isValid() && mCrs.isValid())
      mExtent.setCrs(mCrs);
    else if (!mExtent.crs().isValid())
      mExtent.setCrs(layers.empty() ? wgs84() : layers.front()->source().crs());
    if (!(mExtent.width() > 0 && mExtent.height() > 0) || !mExtent.isFinite())
      fail(Text::tr("EXTENT has no area. Give it as xmin,xmax,ymin,ymax [EPSG:code], or leave it empty."));
  } else if (layers.empty()) {
    fail(Text::tr("EXTENT is empty, and a basemap alone does not say what to show. Give an extent."));
  }
  if (const QgsProject *project = run.context().project();
      !mCrs.isValid() && project && !project->crs().isGeographic())
    mCrs = project->crs();
}

QgsCoordinateReferenceSystem StillCameraSource::chooseCrs(const std::vector<QgsReferencedRectangle> &extents,
                                                          const Run &run) const {
  if (mCrs.isValid())
    return mCrs;
  if (!extents.empty() && !extents.front().crs().isGeographic())
    return extents.front().crs();
  const std::vector<LonLat> places = placesIn(extents, run);
  // A view that never turns may show much of the world in plain degrees. That starts at a radius of 40
  // degrees.
  return capAround(places).radius < 40 ? conformalCrsFor(places) : extents.front().crs();
}

MapCamera StillCameraSource::make(const LayerMeasurers &layers, const Run &run, const Control &control,
                                  double &) {
  const bool hasExtent = mExtent.crs().isValid();
  const Survey found = hasExtent && mClock.start && mClock.end ? Survey() : survey(layers, run, control);
  std::vector<QgsReferencedRectangle> extents = hasExtent ? std::vector{mExtent} : found.extents;
  QgsCoordinateReferenceSystem crs = chooseCrs(extents, run);
  std::optional<QgsReferencedRectangle> across;
  if (!hasExtent && spansHalfTheGlobe(placesIn(extents, run)))
    across = extentAcrossDateLine(layers, run, control);
  if (across) {
    const bool isCut = isCutAtDateLine(crs, across->center().y(), run);
    if (isCut && !mIsCrsGiven && mCrs.isValid() && across->xMaximum() > 180)
      run.warn(Text::tr("The project's CRS cannot show the layers in one piece across the date line, so one "
                        "that can is used."));
    if (!isCut || !mIsCrsGiven)
      extents = {*across};
    if (!mIsCrsGiven && (isCut || (!mCrs.isValid() && found.extents.front().crs().isGeographic())))
      crs = conformalCrsFor(placesIn(extents, run));
  }
  const View view =
      stillViewOf(samplesIn(extents, crs, run), mSize, mTilt, hasExtent ? 1 : kBorderForLabels, crs);

  if (!std::isfinite(found.first) && !(mClock.start && mClock.end))
    run.warn(Text::tr("No layer has times, so nothing will change. Give TIME_FIELD, or switch on “Dynamic "
                      "Temporal Control” in a layer's properties."));

  const Camera camera({{0, view}, {mDuration, view}}, mSize.width(), mSize.height());
  const Clock clock = mClock.clockFor(mDuration, found);
  return {.camera = camera, .clock = clock, .crs = crs, .id = cameraId(camera, clock)};
}

} // namespace tl
