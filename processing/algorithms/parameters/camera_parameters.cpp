#include "processing/algorithms/parameters/camera_parameters.h"

#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/animation/likely_layers.h"
#include "processing/input/tables/point_table.h"

namespace tl {
namespace {

void declareFrame(const Parameters &parameters) {
  parameters.added().choice(
      "FRAME", Text::tr("Shape of the frame"),
      {Text::tr("Wide, 16:9"), Text::tr("Vertical, 9:16"), Text::tr("Square, 1:1"),
       Text::tr("Portrait, 4:5")},
      0,
      Text::tr("The wide frame has the view's width and height, which are under the advanced parameters and "
               "can give any other shape. The others keep only the shorter of those sides."));
}

void declareViewSize(const Parameters &parameters) {
  parameters.integer("VIEW_WIDTH", Text::tr("View width (pixels)"), 1280, 1, 16384,
                     Text::tr("The width of the animation."));
  parameters.integer("VIEW_HEIGHT", Text::tr("View height (pixels)"), 720, 1, 16384,
                     Text::tr("The height of the animation."));
}

void declareTilt(const Parameters &parameters) {
  parameters.added().leftToPreset().number(
      "TILT", Text::tr("Tilt (degrees)"), 0, 0, kMostTilt,
      Text::tr("How far the camera looks ahead: 0 is straight down, and 55 is like a navigation screen."));
}

void declareClock(const Parameters &parameters) {
  parameters.dateTime("START_TIME", Text::tr("Start time"),
                      Text::tr("In UTC, to the second. By default the layers' earliest time."));
  parameters.dateTime("END_TIME", Text::tr("End time"),
                      Text::tr("In UTC. By default the layers' latest time."));
}

QSize readViewSize(const Arguments &arguments) {
  const QSize given(arguments.integer("VIEW_WIDTH"), arguments.integer("VIEW_HEIGHT"));
  const int side = std::min(given.width(), given.height());
  const int frame = arguments.choice("FRAME");
  const int height = int(std::lround(side * std::array{0.0, 16.0 / 9, 1.0, 5.0 / 4}[frame]));
  if (height > 16384)
    fail(Text::tr("With this FRAME, the view would be %1 pixels high. Lower VIEW_WIDTH or VIEW_HEIGHT.")
             .arg(height));
  return frame == 0 ? given : QSize(side, height);
}

QgsCoordinateReferenceSystem readProjectedCrs(const Arguments &arguments) {
  QgsCoordinateReferenceSystem crs = arguments.crs("CRS");
  if (crs.isGeographic())
    fail(Text::tr("CRS is %1, which is in degrees and shears a turning map. Choose a projected CRS, or leave "
                  "CRS empty.")
             .arg(crs.authid()));
  return crs;
}

ClockOptions readClock(const Arguments &arguments) {
  return {.start = arguments.unixSeconds("START_TIME"), .end = arguments.unixSeconds("END_TIME")};
}

std::optional<QgsReferencedRectangle> readExtent(const Arguments &arguments) {
  if (!arguments.isSet("EXTENT") || isTextTable(arguments.values().value("EXTENT")))
    return std::nullopt;
  const QgsProcessingParameterDefinition *extent = arguments.definition("EXTENT");
  QgsProcessingContext &context = arguments.run().context();
  return QgsReferencedRectangle(
      QgsProcessingParameters::parameterAsExtent(extent, arguments.values(), context),
      QgsProcessingParameters::parameterAsExtentCrs(extent, arguments.values(), context));
}

void declareRoute(const Parameters &parameters) {
  parameters.startingFrom(likelyRoute())
      .source("ROUTE", Text::tr("Route"), {int(compat::kLines), int(compat::kPoints), int(compat::kAnyTable)},
              Text::tr("Lines, or points in order such as GPX track points or a table with "
                       "coordinates. Lines may come in any order and direction."));
  parameters.number("SPEED", Text::tr("Speed (km/h)"), 50, 0.001, 1e6,
                    Text::tr("How fast the camera travels where no field says otherwise."));
  parameters.field("SPEED_FIELD", Text::tr("Speed field"), "ROUTE",
                   Text::tr("Overrides the speed where it has a value, such as 50, “30 mph” or “walk”."));
  parameters.field("TIME_FIELD", Text::tr("Recorded times"), "ROUTE",
                   Text::tr("A field or an expression with the time of each route point, in place of "
                            "speeds: a datetime, a text, a year or a Unix time. A time whose parts are in "
                            "several columns is joined."));
  parameters.added(true).flag("RECORDED_TIMES", Text::tr("Use the route's own times"),
                              Text::tr("Finds them in a track's file, in M values or in the columns that "
                                       "hold times, and uses them in place of speeds."));
  parameters.advanced().added().field("SCALE_FIELD", Text::tr("Scale field"), "ROUTE",
                                      Text::tr("A scale for each part of the route, such as 5000. Parts with "
                                               "none get the fixed scale, or zoom by their speed."));
  parameters.advanced().expression(
      "ORDER_BY", Text::tr("Order the route by"),
      Text::tr("Puts the route's features in order. By default their own order is used."), "ROUTE");
}

void declareStops(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterFeatureSource>(
      Text::tr(
          "Points, lines or areas, in the order of the tour. With none, the project's spatial bookmarks."),
      "STOPS", Text::tr("Stops"), QList{int(compat::kAnyTable)}, QVariant(), true);
  parameters.add<QgsProcessingParameterString>(
      Text::tr("Only the bookmarks of this group are stops. By default all are."), "BOOKMARKS",
      Text::tr("Group of bookmarks"), QVariant(), false, true);
  parameters.expression(
      "HOLD", Text::tr("Seconds at each stop"),
      Text::tr("A number or an expression. By default 2, or as long as the stop's card takes to read."),
      "STOPS");
  parameters.added().expression(
      "STOP_CAPTION", Text::tr("Caption of each stop"),
      Text::tr("A card beside the stop shows this text during the hold. By default the panel's."), "STOPS");
  parameters.expression(
      "STOP_SCALE", Text::tr("Scale at each stop (1 to)"),
      Text::tr(
          "By default a line or an area fits the view, and a point gets a scale from its nearest neighbour."),
      "STOPS");
  parameters.added().expression(
      "STOP_TIME", Text::tr("Time at each stop"),
      Text::tr("Where the clock is as the hold begins: a year, a date or a time. It waits there, and runs on "
               "during the flight. By default the panel's, and else the clock runs evenly through the stop."),
      "STOPS");
  parameters.added().expression(
      "STOP_END_TIME", Text::tr("Time at the end of each stop"),
      Text::tr("The clock runs on to this time during the hold. By default the panel's, and else it waits."),
      "STOPS");
  const Parameters advanced = parameters.advanced();
  advanced.added().expression("STOP_IMAGE", Text::tr("Picture of each stop"),
                              Text::tr("The path of a picture for the stop's card. It may be relative to the "
                                       "stops' file or to the project."),
                              "STOPS");
  advanced.added().number(
      "DRIFT", Text::tr("Drift (percent a second)"), 0, 0, 100,
      Text::tr("Each hold zooms in this fast, and ends at the stop's view. 2 keeps the picture alive."));
  advanced.expression("FLIGHT_TIME", Text::tr("Seconds on the way to each stop"),
                      Text::tr("By default from the length of the way. 0 is a cut."), "STOPS");
  advanced.expression("STOP_ROTATION", Text::tr("Rotation at each stop"),
                      Text::tr("Degrees clockwise. By default 0, or a bookmark's own."), "STOPS");
  advanced.added().expression(
      "STOP_TILT", Text::tr("Tilt at each stop"),
      Text::tr("Degrees from straight down, up to 60. By default the panel's, and else 0."), "STOPS");
  advanced.expression("STOP_NAME", Text::tr("Name of each stop"),
                      Text::tr("A title can show it as @stop_name. By default the layer's display name."),
                      "STOPS");
  advanced.expression("ORDER_BY", Text::tr("Order the stops by"),
                      Text::tr("By default their own order is used."), "STOPS");
}

void declareFollowing(const Parameters &parameters) {
  parameters.added().expression(
      "FOLLOW", Text::tr("Follow the moving points where"),
      Text::tr(
          "The camera keeps in view the moving points for which this is true at the moment: true for all, or "
          "\"rank\" <= 3. By default the view stands still."));
  const Parameters advanced = parameters.advanced().added();
  advanced.number(
      "SCALE", Text::tr("Following: fixed scale (1 to)"), {}, 0, 1e10,
      Text::tr("A scale at 96 dpi for the whole film. By default the camera zooms to fit those it follows."));
  advanced.choice("ORIENTATION", Text::tr("Following: orientation"),
                  {Text::tr("Heading up"), Text::tr("North up")}, 1,
                  Text::tr("Whether the map turns with the common heading of the followed points."));
  advanced.number("STEADY", Text::tr("Following: steady the camera over (seconds)"), 1, 0, 60,
                  Text::tr("Evens out pans, turns and zooms. A steadier camera needs a wider view."));
}

StillCameraRequest readStillCamera(const Arguments &arguments) {
  if (arguments.optionalNumber("SCALE").value_or(0) > 0 || arguments.choice("ORIENTATION") == 0)
    arguments.run().warn(
        Text::tr("SCALE and ORIENTATION do nothing without FOLLOW. A still view shows EXTENT, north up."));
  return {.extentSource = arguments.layer("EXTENT"),
          .extent = readExtent(arguments),
          .duration = fromSeconds(arguments.number("DURATION")),
          .viewSize = readViewSize(arguments),
          .tilt = arguments.number("TILT"),
          .crs = arguments.crs("CRS"),
          .clock = readClock(arguments)};
}

FollowCameraRequest readFollowCamera(const Arguments &arguments) {
  if (arguments.isSet("EXTENT"))
    arguments.run().warn(Text::tr("EXTENT is not used, since FOLLOW says what the view shows."));
  const bool northUp = arguments.choice("ORIENTATION") == 1;
  return {.follow = arguments.text("FOLLOW").trimmed(),
          .duration = fromSeconds(arguments.number("DURATION")),
          .viewSize = readViewSize(arguments),
          .scale = arguments.optionalNumber("SCALE").value_or(0),
          .northUp = northUp,
          .steady = arguments.number("STEADY"),
          .tilt = arguments.number("TILT"),
          .safeArea = arguments.number("SAFE_AREA") / 100,
          .crs = northUp ? arguments.crs("CRS") : readProjectedCrs(arguments),
          .clock = readClock(arguments),
          .screen = readScreen(arguments)};
}

} // namespace

void declareRouteCamera(const Parameters &parameters) {
  declareRoute(parameters);
  parameters.number("DURATION", Text::tr("Duration (seconds)"), {}, 0, 1e8,
                    Text::tr("Makes a time-lapse of this length. By default the trip takes its real time."));
  parameters.number(
      "SCALE", Text::tr("Fixed scale (1 to)"), {}, 0, 1e10,
      Text::tr("A scale at 96 dpi for the whole trip. By default the camera zooms out as it gets faster."));
  parameters.choice("ORIENTATION", Text::tr("Orientation"), {Text::tr("Heading up"), Text::tr("North up")}, 0,
                    Text::tr("Whether the map turns with the route."));
  declareFrame(parameters);
  parameters.added().number(
      "OPENING", Text::tr("Opening (seconds)"), 0, 0, 600,
      Text::tr("Before the trip, the film shows the whole route, and then moves in. 4 is a good start."));
  parameters.added().number("CLOSING", Text::tr("Closing (seconds)"), 0, 0, 600,
                            Text::tr("After the trip, the film moves out to the whole route."));
  const Parameters advanced = parameters.advanced();
  declareTilt(advanced);
  advanced.added().number(
      "LOOK_AHEAD", Text::tr("Look ahead (share of the view)"), 0, 0, 0.5,
      Text::tr("How far the traveller is behind the middle. 0.2 shows more of what is to come."));
  advanced.added(1).number("STEADY", Text::tr("Steady the camera over (seconds)"), 0, 0, 60,
                           Text::tr("Evens out lurches and turns. The traveller keeps its true time and "
                                    "place, and so drifts a little in the view."));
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

RouteCameraRequest readRouteCamera(const Arguments &arguments) {
  const QSize viewSize = readViewSize(arguments);
  return {.route = {.layer = arguments.layer("ROUTE"),
                    .speed = arguments.number("SPEED"),
                    .speedField = arguments.text("SPEED_FIELD"),
                    .timeField = arguments.text("TIME_FIELD"),
                    .usesRecordedTimes = arguments.flag("RECORDED_TIMES"),
                    .scaleField = arguments.text("SCALE_FIELD"),
                    .orderBy = arguments.text("ORDER_BY")},
          .options = {.width = viewSize.width(),
                      .height = viewSize.height(),
                      .duration = arguments.optionalNumber("DURATION").value_or(0),
                      .crossingTime = arguments.optionalNumber("CROSSING_TIME").value_or(0),
                      .northUp = arguments.choice("ORIENTATION") == 1,
                      .maxTurnRate = arguments.number("MAX_TURN_RATE"),
                      .tilt = arguments.number("TILT"),
                      .direction = {.opening = arguments.number("OPENING"),
                                    .closing = arguments.number("CLOSING"),
                                    .lookAhead = arguments.number("LOOK_AHEAD"),
                                    .steady = arguments.number("STEADY")}},
          .scale = arguments.optionalNumber("SCALE").value_or(0),
          .crs = readProjectedCrs(arguments),
          .startTime = arguments.unixSeconds("START_TIME"),
          .longestStop = arguments.optionalNumber("LONGEST_STOP"),
          .screen = readScreen(arguments)};
}

void declareTourCamera(const Parameters &parameters) {
  declareStops(parameters);
  parameters.number("DURATION", Text::tr("Duration (seconds)"), {}, 0, 1e8,
                    Text::tr("Stretches or shortens the flights, and leaves the holds. By default each "
                             "flight takes its own time."));
  declareFrame(parameters);
  const Parameters advanced = parameters.advanced();
  declareViewSize(advanced);
  advanced.crs(Text::tr("Map CRS"),
               Text::tr("By default the project's if it can hold the tour, else a conformal one that can."));
  declareClock(advanced);
}

TourCameraRequest readTourCamera(const Arguments &arguments) {
  return {.stops = {.layer = arguments.layer("STOPS"),
                    .bookmarkGroup = arguments.text("BOOKMARKS"),
                    .hold = arguments.text("HOLD"),
                    .scale = arguments.text("STOP_SCALE"),
                    .flightTime = arguments.text("FLIGHT_TIME"),
                    .rotation = arguments.text("STOP_ROTATION"),
                    .tilt = arguments.text("STOP_TILT"),
                    .name = arguments.text("STOP_NAME"),
                    .orderBy = arguments.text("ORDER_BY"),
                    .time = arguments.text("STOP_TIME"),
                    .endTime = arguments.text("STOP_END_TIME"),
                    .caption = arguments.text("STOP_CAPTION"),
                    .image = arguments.text("STOP_IMAGE")},
          .duration = fromSeconds(arguments.optionalNumber("DURATION").value_or(0)),
          .drift = arguments.number("DRIFT") / 100,
          .viewSize = readViewSize(arguments),
          .crs = readProjectedCrs(arguments),
          .clock = readClock(arguments),
          .screen = readScreen(arguments)};
}

void declareTimeFields(const Parameters &parameters) {
  parameters.added().field(
      "TIME_FIELD", Text::tr("Time field"), "LAYERS",
      Text::tr("A field or an expression that says when each feature comes, in place of "
               "its layer's temporal settings: a datetime, a text, a year or a Unix time."));
  parameters.added().field("END_FIELD", Text::tr("End field"), "LAYERS",
                           Text::tr("A field or an expression that says when each feature goes. With none it "
                                    "stays, unless a track id makes it a fix."));
}

TimeFields readTimeFields(const Arguments &arguments) {
  return {.start = arguments.text("TIME_FIELD"), .end = arguments.text("END_FIELD")};
}

void declareTimelineCamera(const Parameters &parameters) {
  parameters.add<QgsProcessingParameterExtent>(
      Text::tr("What the view must show. By default all of the layers."), "EXTENT", Text::tr("Extent"),
      QVariant(), true);
  declareFollowing(parameters);
  declareTimeFields(parameters);
  declareClock(parameters);
  parameters.number("DURATION", Text::tr("Duration (seconds)"), 60, 0.001, 1e8,
                    Text::tr("How long the animation lasts."));
  declareFrame(parameters);
  declareTilt(parameters.advanced());
  declareViewSize(parameters.advanced());
  parameters.advanced().crs(
      Text::tr("Map CRS"),
      Text::tr("By default the project's if it is projected, else one that suits the extent."));
}

CameraRequest readTimelineCamera(const Arguments &arguments) {
  if (arguments.text("FOLLOW").trimmed().isEmpty())
    return readStillCamera(arguments);
  return readFollowCamera(arguments);
}

void declareStoredCamera(const Parameters &parameters) {
  parameters.table("CAMERA", Text::tr("Camera"),
                   Text::tr("Keyframes: points, or a table with x and y, with time_s, rotation, pixel_size, "
                            "width_px and height_px, and perhaps a tilt."));
  parameters.advanced().crs(Text::tr("CRS of a camera table"),
                            Text::tr("Only for a camera that has no CRS of its own, such as a spreadsheet."));
}

StoredCameraRequest readStoredCamera(const Arguments &arguments) {
  return {.table = arguments.layer("CAMERA"), .crs = arguments.crs("CRS")};
}

} // namespace tl
