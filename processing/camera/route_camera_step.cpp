#include "processing/camera/route_camera_step.h"

#include "core/camera/turn_limit.h"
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

} // namespace

void declareViewSize(const Parameters &parameters) {
  parameters.integer("VIEW_WIDTH", Text::tr("View width (pixels)"), 1280, 1, 16384,
                     Text::tr("The width of the animation."));
  parameters.integer("VIEW_HEIGHT", Text::tr("View height (pixels)"), 720, 1, 16384,
                     Text::tr("The height of the animation."));
}

void RouteCameraStep::declare(const Parameters &parameters) {
  RouteReader::declare(parameters);
  parameters.number("DURATION", Text::tr("Duration (seconds)"), {}, 0, 1e8,
                    Text::tr("Makes a time-lapse of this length. By default the trip takes its real time."));
  parameters.number(
      "SCALE", Text::tr("Fixed scale (1 to)"), {}, 0, 1e10,
      Text::tr("A scale at 96 dpi for the whole trip. By default the camera zooms out as it gets faster."));
  parameters.choice("ORIENTATION", Text::tr("Orientation"), {Text::tr("Heading up"), Text::tr("North up")}, 0,
                    Text::tr("Whether the map turns with the route."));
  const Parameters advanced = parameters.advanced();
  advanced.added().number(
      "LONGEST_STOP", Text::tr("Longest stop (seconds, 0 for no limit)"), {}, 0, 1e8,
      Text::tr("The clock runs fast through a recorded stop that would take longer. By default 2 "
               "if stops would fill over half of the duration, else no limit."));
  declareViewSize(advanced);
  advanced.number("CROSSING_TIME", Text::tr("Time to cross the view (seconds)"), {}, 0, 1e8,
                  Text::tr("Sets the zoom: a point takes this long from the top of the view to the bottom. "
                           "By default 60, or a quarter of the duration if that is less."));
  advanced.number("MAX_TURN_RATE", Text::tr("Fastest turn (degrees a second)"), 45, 0.001, 36000,
                  Text::tr("The map never turns faster, even at a U-turn."));
  advanced.crs(
      Text::tr("Map CRS"),
      Text::tr("By default the project's if it is projected, else a conformal one that suits the route."));
  advanced.dateTime("START_TIME", Text::tr("Clock time of the first frame"),
                    Text::tr("In UTC, to the second. By default the track's own, else 2000-01-01 00:00."));
}

RouteCameraStep::RouteCameraStep(const Run &run)
    : mRoute(run), mOptions{run.integer("VIEW_WIDTH"),
                            run.integer("VIEW_HEIGHT"),
                            run.numberOr("DURATION", 0),
                            run.numberOr("CROSSING_TIME", 0),
                            0,
                            run.choice("ORIENTATION") == 1,
                            run.number("MAX_TURN_RATE")},
      mScale(run.numberOr("SCALE", 0)), mChosenCrs(run.crs("CRS")),
      mStartTime(run.unixSeconds("START_TIME")) {
  if (run.isSet("LONGEST_STOP"))
    mLongestStop = run.number("LONGEST_STOP");
  if (mChosenCrs.isGeographic())
    fail(Text::tr("CRS is %1, which is in degrees and shears a turning map. Choose a projected CRS, or leave "
                  "CRS empty.")
             .arg(mChosenCrs.authid()));
  if (const QgsProject *project = run.context().project(); project && !project->crs().isGeographic())
    mProjectCrs = project->crs();
}

MapCamera RouteCameraStep::build(const HurriedRoute &route, const QgsCoordinateReferenceSystem &crs,
                                 const Run &run, const Control &control) const {
  const MapProjection projection(wgs84(), crs, run.context().transformContext());
  const auto project = [&](LonLat place) {
    const Point mapped = projection.toMap(Point{place.lon, place.lat});
    return mapped.isFinite() && projection.holds({place.lon, place.lat}, mapped) ? mapped : Point{NAN, NAN};
  };
  CameraOptions options = mOptions;
  options.pixelSize =
      mScale * 0.0254 / 96 * QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, crs.mapUnits());
  RouteCamera built = buildCamera(route.route, project, options, control);
  Clock clock{std::floor(mStartTime.value_or(route.route.isRecorded ? route.route.points.front().seconds
                                                                    : Clock().epoch)),
              built.timeRate};
  // A stored camera has the clock in its keyframes.
  std::vector<Time> times;
  std::vector<Clock::Knot> epochs{{0, clock.epoch}};
  for (const auto &[from, to, secondsCut] : route.stops) {
    const Time end = built.camera.period().end;
    const Time start =
        std::clamp(fromSeconds(from / clock.rate), std::min(epochs.back().time, end - 1), end - 1);
    epochs.push_back({start, epochs.back().skipped});
    epochs.push_back(
        {std::clamp(fromSeconds(to / clock.rate), start + 1, end), epochs.back().skipped + secondsCut});
    times.insert(times.end(), {start, epochs.back().time});
  }
  if (!times.empty()) {
    clock = Clock::through(epochs, clock.rate);
    built.camera = {withKeyframesAt(built.camera.keyframes(), times), options.width, options.height};
    run.info(Text::tr("The clock runs fast through %1 long stops; LONGEST_STOP=0 keeps their length.")
                 .arg(route.stops.size()));
  }
  const QString id = cameraId(built.camera, clock);
  run.info(Text::tr("The camera takes %1 s and has %2 keyframes, in %3.")
               .arg(secondsText(built.camera.period().length()),
                    QString::number(built.camera.keyframes().size()), shortCrsText(crs)));
  return {std::move(built.camera), clock, crs, id};
}

MapCamera RouteCameraStep::buildInBestCrs(const HurriedRoute &route, const Run &run,
                                          const Control &control) const {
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

MapCamera RouteCameraStep::run(const Run &run, const Control &control, double &buildSeconds) const {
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
