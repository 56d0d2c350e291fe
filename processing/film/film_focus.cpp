#include "processing/film/film_focus.h"

namespace tl {
namespace {

/// A recorded track is this many metres off its street, and so is the other side of a wide road.
constexpr double kMetresOffStreet = 12;

/// Returns whether an obstacle is a line that never leaves the way.
bool liesOn(const Way &way, const Obstacle &obstacle, double tolerance) {
  if (obstacle.shape != Obstacle::Shape::Line)
    return false;
  const std::vector<Point> &line = obstacle.lines.front();
  const auto onWay =
      std::ranges::count_if(line, [&](Point point) { return way.distanceTo(point, tolerance) < tolerance; });
  // A recording has a few stray fixes, which the way leaves out.
  constexpr double kLeastShareOnWay = 0.9;
  return double(onWay) >= kLeastShareOnWay * double(line.size());
}

} // namespace

std::vector<Focus::Stop> heldStopsOf(const MapCamera &camera) {
  std::vector<Focus::Stop> stops;
  for (const StopHold &hold : camera.holds) {
    if (const Span span = hold.span; !span.empty())
      stops.push_back(
          {.hold = span, .position = camera.travellerAt(span.start + span.length() / 2).position});
  }
  return stops;
}

Focus focusOf(const MapCamera &camera, const FocusOptions &options, std::vector<FollowedPoint> followed,
              const Run &run) {
  Focus focus{
      .factor = options.factor, .largestWeight = kLargestWeight, .followedPoints = std::move(followed)};
  if (!focus.followedPoints.empty())
    return focus;
  focus.stops = heldStopsOf(camera);
  const bool isTour = !focus.stops.empty();
  if (options.factor == 1 && !(isTour && options.avoidsWayOfTour))
    return {};
  if (auto way = std::make_shared<const Way>(camera.wayOfTraveller()); !way->empty())
    focus.way = std::move(way);
  if (!isTour && !focus.way && options.isGiven)
    run.warn(Text::tr("FOCUS does nothing in this film, which has neither a route nor stops, and follows "
                      "nothing. Rank its labels "
                      "with WEIGHT."));
  return isTour || focus.way ? focus : Focus();
}

double toleranceOfRoute(const MapCamera &camera) {
  const std::vector<Fix> way = camera.wayOfTraveller();
  double length = 0;
  for (std::size_t i = 1; i < way.size(); ++i)
    length += (way[i].position - way[i - 1].position).length();
  // Mercator's metres are shorter than those on the ground, so the journey's own are used where it has them.
  const double metres = travellerAt(camera.journey, kNever).metres;
  const double unitsPerMetre =
      metres > 0 ? length / metres
                 : QgsUnitTypes::fromUnitToUnitFactor(compat::kMetres, camera.crs.mapUnits());
  // From far above, lines are generalised, and two that lie a few pixels apart look like one.
  constexpr double kPixelsOffStreet = 3;
  const double finest = rangeOf(camera.camera, camera.camera.period(), &View::pixelSize).first;
  return std::max(kMetresOffStreet * unitsPerMetre, kPixelsOffStreet * finest);
}

void addStreetsOfRoute(const MeasuredScene &measured, const Surroundings &surroundings, double tolerance,
                       Focus &focus) {
  const QHash<QString, SpanSet> streets = streetsOfRouteIn(measured);
  forEachContent(measured, [&](int label, const LabelContent &content) {
    if (streets.contains(content.key))
      focus.streetsOfRoute[label] = streets[content.key];
  });
  for (int index = 0; index < std::ssize(surroundings.obstacles); ++index) {
    if (liesOn(*focus.way, surroundings.obstacles[index], tolerance))
      focus.obstaclesOnRoute.push_back(index);
  }
}

} // namespace tl
