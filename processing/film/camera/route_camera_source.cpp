#include "processing/film/camera/route_camera_source.h"

#include "processing/film/camera/view_options.h"
#include "processing/qgis/map_crs.h"

#include <qgsproject.h>

namespace tl {
namespace {

QString faultText(const InvalidRoute &error, const QString &route) {
  switch (error.fault) {
  case InvalidRoute::Fault::NoLength:
    return Text::tr("The route “%1” has zero length. Give it at least two different points, or use “Label a "
                    "timeline” for a still view.")
        .arg(route);
  case InvalidRoute::Fault::NoDuration:
    return Text::tr("All points of the route “%1” have the same time. Choose another TIME_FIELD, or clear it "
                    "to use speeds.")
        .arg(route);
  case InvalidRoute::Fault::Forks:
    return Text::tr("The route “%1” is no single path: it forks at %2. Select the lines of one path, or make "
                    "one with “Shortest path”.")
        .arg(route, placeText(error.where));
  case InvalidRoute::Fault::OutsideProjection:
    return Text::tr("The map CRS cannot hold the route “%1” at %2. Choose another CRS, or leave CRS empty.")
        .arg(route, placeText(error.where));
  case InvalidRoute::Fault::CrossesSeam:
    break;
  }
  return Text::tr("The route “%1” leaves the map CRS at one edge and returns at the other, at %2. Choose a "
                  "CRS that is centred on the route, or split the route.")
      .arg(route, placeText(error.where));
}

/// Returns how many seconds pass on the clock in one of the film while the traveller waits. The whole wait
/// takes under a second on the clock. The Temporal Controller needs a new millisecond for each frame, and the
/// rates that are tried give whole ones.
double creepIn(Time wait, double rate) {
  for (const double creep : {0.1, 0.05, 0.025}) {
    if (creep * toSeconds(wait) < 1)
      return std::min(creep, rate);
  }
  return std::min(0.9 / toSeconds(wait), rate);
}

/// Returns a clock that waits through the opening and the closing, and runs fast through the stops. The
/// camera gets a keyframe wherever the clock changes its pace, since a stored camera keeps its clock in the
/// keyframes.
Clock clockOf(RouteCamera &built, const HurriedRoute &route, double epoch) {
  const Span film = built.camera.period();
  const Span trip{built.journey.front().time, built.journey.back().time};
  const double rate = built.timeRate;
  std::vector<Clock::Knot> epochs{{0, epoch}};
  const auto add = [&](Span span, double skipped) {
    epochs.push_back({span.start, epochs.back().skipped});
    epochs.push_back({span.end, epochs.back().skipped + skipped});
  };
  const auto wait = [&](Span span) {
    if (!span.empty())
      add(span, (creepIn(span.length(), rate) - rate) * span.seconds());
  };
  wait(film.before(trip));
  for (const auto &[from, to, secondsCut] : route.stops) {
    const Time start = std::clamp(trip.start + fromSeconds(from / rate),
                                  std::min(epochs.back().time, trip.end - 1), trip.end - 1);
    add({start, std::clamp(trip.start + fromSeconds(to / rate), start + 1, trip.end)}, secondsCut);
  }
  wait(film.after(trip));
  std::vector<Time> times;
  std::ranges::transform(epochs, std::back_inserter(times), &Clock::Knot::time);
  // A traveller who waits has no speed.
  for (const auto &[end, outside] :
       {std::pair(trip.start, trip.start - 1), std::pair(trip.end, trip.end + 1)}) {
    if (outside < film.start || outside > film.end)
      continue;
    Waypoint resting{outside, travellerAt(built.journey, end)};
    resting.traveller.speed = 0;
    built.journey.insert(outside < end ? built.journey.begin() : built.journey.end(), resting);
    times.push_back(outside);
  }
  built.camera = {withKeyframesAt(built.camera.keyframes(), times), built.camera.width(),
                  built.camera.height()};
  return Clock::through(epochs, rate);
}

/// Returns a camera of a few frames in which the read-outs are at their longest, to measure what covers the
/// screen.
MapCamera sketchOf(const RouteCamera &built, const QgsCoordinateReferenceSystem &crs) {
  const std::vector<Keyframe> &keyframes = built.camera.keyframes();
  const Camera ends({{0, keyframes.front().view}, {4 * kUsualFrame, keyframes.back().view}},
                    built.camera.width(), built.camera.height());
  return {
      .camera = ends, .clock = {}, .crs = crs, .id = {}, .journey = {{0, built.journey.back().traveller}}};
}

} // namespace

RouteCameraSource::RouteCameraSource(const RouteCameraRequest &request, const Run &run)
    : mRoute(request.route, run), mOptions(request.options), mScale(request.scale), mChosenCrs(request.crs),
      mStartTime(request.startTime), mLongestStop(request.longestStop) {
  if (mOptions.direction.opening + mOptions.direction.closing > 0)
    mCovers.emplace(request.screen, run);
  if (const QgsProject *project = run.context().project(); project && !project->crs().isGeographic())
    mProjectCrs = project->crs();
}

MapCamera RouteCameraSource::build(const HurriedRoute &route, const QgsCoordinateReferenceSystem &crs,
                                   const Run &run, const Control &control) {
  const MapProjection projection(wgs84(), crs, run.context().transformContext());
  const auto project = [&](LonLat place) {
    const Point mapped = projection.toMap(Point{place.lon, place.lat});
    return mapped.isFinite() && projection.holds({place.lon, place.lat}, mapped) ? mapped : Point{NAN, NAN};
  };
  CameraOptions options = mOptions;
  options.pixelSizePerScale = pixelSizePerScaleIn(crs);
  options.pixelSize = mScale * options.pixelSizePerScale;
  RouteCamera built = buildCamera(route.route, project, options, control);
  if (mCovers)
    options.direction.covers = mCovers->foreseenFor(sketchOf(built, crs), run, control);
  if (!options.direction.covers.empty())
    built = buildCamera(route.route, project, options, control);
  const Clock clock =
      clockOf(built, route,
              std::floor(mStartTime.value_or(route.route.isRecorded ? route.route.points.front().seconds
                                                                    : Clock().epoch)));
  if (!route.stops.empty())
    run.info(Text::tr("The clock runs fast through %1 long stops; LONGEST_STOP=0 keeps their length.")
                 .arg(route.stops.size()));
  const QString id = cameraId(built.camera, clock);
  run.info(Text::tr("The camera takes %1 s and has %2 keyframes, in %3.")
               .arg(secondsText(built.camera.period().length()),
                    QString::number(built.camera.keyframes().size()), shortCrsText(crs)));
  return {.camera = std::move(built.camera),
          .clock = clock,
          .crs = crs,
          .id = id,
          .journey = std::move(built.journey)};
}

MapCamera RouteCameraSource::buildInBestCrs(const HurriedRoute &route, const Run &run,
                                            const Control &control) {
  if (mChosenCrs.isValid())
    return build(route, mChosenCrs, run, control);
  try {
    if (mProjectCrs.isValid())
      return build(route, mProjectCrs, run, control);
  } catch (const InvalidRoute &error) {
    if (error.fault != InvalidRoute::Fault::CrossesSeam &&
        error.fault != InvalidRoute::Fault::OutsideProjection)
      throw;
    run.warn(Text::tr("The project's CRS cannot show the route “%1” in one piece, so one that can is used.")
                 .arg(mRoute.name()));
  }
  std::vector<LonLat> places;
  for (const RoutePoint &point : withGreatCircles(route.route).points)
    places.push_back(point.position);
  return build(route, conformalCrsFor(places), run, control);
}

MapCamera RouteCameraSource::make(const LayerMeasurers &, const Run &run, const Control &control,
                                  double &buildSeconds) {
  try {
    const Route route = mRoute.read(run);
    const Stopwatch watch;
    MapCamera camera = buildInBestCrs(withShortStops(route, mOptions.duration, mLongestStop), run, control);
    buildSeconds += watch.seconds();
    return camera;
  } catch (const InvalidRoute &error) {
    fail(faultText(error, mRoute.name()));
  }
}

} // namespace tl
