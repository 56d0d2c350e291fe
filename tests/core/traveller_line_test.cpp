#include "core/camera/route_camera.h"
#include "core/run/random.h"
#include "tests/support/equator_routes.h"
#include "tests/support/number_checks.h"

#include <numbers>

using namespace tl;
using namespace tl::test;

namespace {

constexpr double kSpeed = 20;

double distanceToLine(Point point, const std::vector<Point> &line) {
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point leg = line[i] - line[i - 1];
    const double share =
        leg == Point() ? 0 : std::clamp(dot(point - line[i - 1], leg) / dot(leg, leg), 0.0, 1.0);
    least = std::min(least, (line[i - 1] + leg * share - point).length());
  }
  return least;
}

/// Returns how far the farthest of the points lies from the line.
double widestMiss(const std::vector<Point> &points, const std::vector<Point> &line) {
  double widest = 0;
  for (const Point point : points)
    widest = std::max(widest, distanceToLine(point, line));
  return widest;
}

/// Returns the trail as it is stored and drawn, with the traveller at each of the camera's keyframes.
std::vector<Point> trailOf(const RouteCamera &trip) {
  std::vector<Point> trail;
  for (const Keyframe &keyframe : trip.camera.keyframes())
    trail.push_back(travellerAt(trip.journey, keyframe.time).position);
  return trail;
}

/// Returns a line with turns of any sharpness, and some legs that are too short for a camera to follow.
std::vector<Point> windingLine(Random &random) {
  std::vector<Point> points{{0, 0}};
  for (int leg = 0; leg < 15; ++leg) {
    const double length = random.chance(0.3) ? random.between(3, 20) : random.between(60, 300);
    const double angle = random.between(0, 2 * std::numbers::pi);
    points.push_back(points.back() + Point{std::cos(angle), std::sin(angle)} * length);
  }
  return points;
}

} // namespace

/// The line that the traveller takes, which the trail draws. Most cameras here have one metre to a pixel.
class TravellerLineTest : public QObject {
  Q_OBJECT

private slots:
  void theTravellerTakesACornerThatTheCameraRounds() {
    const Point corner{0, 400};
    const RouteCamera trip =
        buildCamera(routeThrough({{0, 0}, corner, {400, 400}}, kSpeed), toMetres, {.pixelSize = 1});
    std::vector<Point> centres;
    for (const Keyframe &keyframe : trip.camera.keyframes())
      centres.push_back(keyframe.view.centre);
    VERIFY_THAT(distanceToLine(corner, centres), >, 5);
    VERIFY_THAT(distanceToLine(corner, trailOf(trip)), <, 1e-6);
    for (const Time onStraight : {5000, 18'000, 22'000, 35'000}) {
      const Point centre = trip.camera.at(double(onStraight)).centre;
      VERIFY_THAT((travellerAt(trip.journey, onStraight).position - centre).length(), <, 1e-6);
    }
  }

  void theTrailKeepsToTheRouteUnderAnyDirection() {
    forEachSeed(std::max(100, qEnvironmentVariableIntValue("TL_SEEDS")), [](int seed) {
      Random random(seed);
      const std::vector<Point> points = windingLine(random);
      const CameraOptions options{.duration = random.chance(0.5) ? 0 : random.between(10, 60),
                                  .pixelSize = 1,
                                  .northUp = random.chance(0.5),
                                  .direction = {.opening = 3.0 * random.below(2),
                                                .closing = 2.0 * random.below(2),
                                                .lookAhead = 0.2 * random.below(2),
                                                .steady = 1.0 * random.below(3)}};
      Route route = routeThrough(points, kSpeed);
      route.isRecorded = random.chance(0.5);
      const std::vector<Point> trail = trailOf(buildCamera(route, toMetres, options));
      VERIFY_THAT(widestMiss(points, trail), <, 1);
      VERIFY_THAT(widestMiss(trail, points), <, 1);
    });
  }

  void theTravellerNeverLeapsThroughAZigzagThatTheCameraLeavesOut() {
    const RouteCamera trip = buildCamera(
        routeThrough({{0, 0}, {0, 300}, {10, 295}, {2, 290}, {12, 600}}, kSpeed), toMetres, {.pixelSize = 1});
    for (Time time = 0; time < trip.camera.period().end; time += 40) {
      const Point step =
          travellerAt(trip.journey, time + 40).position - travellerAt(trip.journey, time).position;
      VERIFY_THAT(step.length(), <, 2.2 * kSpeed * 0.04);
    }
  }

  void aNoisyRecordingKeepsItsCornerAndLosesItsJitter() {
    Random random(1);
    Route route{.isRecorded = true};
    const Point corner{0, 600};
    for (int second = 0; second <= 180; ++second) {
      // It waits for a minute halfway up the first leg.
      const double metres = 10.0 * (second - std::clamp(second - 30, 0, 60));
      const Point onRoad = metres <= 600 ? Point{0, metres} : corner + Point{metres - 600, 0};
      const Point fix = onRoad + Point{random.between(-1.5, 1.5), random.between(-1.5, 1.5)};
      route.points.push_back({.position = fromMetres(fix), .seconds = double(second)});
    }
    const RouteCamera trip = buildCamera(route, toMetres, {.pixelSize = 2});
    const std::vector<Point> trail = trailOf(trip);
    const double pixelsFromCorner = distanceToLine(toMetres(route.points[120].position), trail) / 2;
    VERIFY_THAT(pixelsFromCorner, <, 0.5);
    double length = 0;
    for (std::size_t i = 1; i < trail.size(); ++i)
      length += (trail[i] - trail[i - 1]).length();
    VERIFY_NEAR(length, 1200, 10);
    const Point creep =
        travellerAt(trip.journey, 85'000).position - travellerAt(trip.journey, 35'000).position;
    VERIFY_THAT(creep.length(), <, 0.01);
  }

  void aGentleCurveTakesNoKeyframesForItsTraveller() {
    std::vector<Point> points;
    for (int degree = 0; degree <= 90; degree += 2)
      points.push_back(Point{std::cos(radians(degree)), std::sin(radians(degree))} * 1000);
    const RouteCamera trip = buildCamera(routeThrough(points, kSpeed), toMetres, {.pixelSize = 1});
    VERIFY_THAT(trip.camera.keyframes().size(), <=, 2 * points.size());
    VERIFY_THAT(widestMiss(points, trailOf(trip)), <, 1);
  }
};

QTEST_APPLESS_MAIN(TravellerLineTest)
#include "traveller_line_test.moc"
