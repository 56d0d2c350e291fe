#include "core/camera/flight.h"
#include "core/camera/route_camera.h"
#include "core/camera/tour.h"
#include "core/run/random.h"
#include "tests/support/equator_routes.h"
#include "tests/support/number_checks.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr Box kFrame = Box::around({}, {1280, 720});

/// Computes equation 9 of van Wijk and Nuij as it is printed, with their names and in more digits.
View asInPaper(const View &from, const View &to, double share) {
  using Real = long double;
  const Real rho = 1.42;
  const Real w0 = from.pixelSize * 1280;
  const Real w1 = to.pixelSize * 1280;
  const Real u1 = (to.centre - from.centre).length();
  const double rotation = mix(from.rotation, to.rotation, share);
  if (u1 == 0)
    return {.centre = from.centre,
            .rotation = rotation,
            .pixelSize = double(from.pixelSize * std::pow(w1 / w0, Real(share)))};
  const auto r = [&](Real w, Real sign) {
    return -std::asinh((w1 * w1 - w0 * w0 + sign * std::pow(rho, 4) * u1 * u1) / (2 * w * rho * rho * u1));
  };
  const Real r0 = r(w0, 1);
  const Real angle = r0 + share * (r(w1, -1) - r0);
  const Real u = w0 / (rho * rho) * (std::cosh(r0) * std::tanh(angle) - std::sinh(r0));
  return {.centre = mix(from.centre, to.centre, double(u / u1)),
          .rotation = rotation,
          .pixelSize = double(w0 * std::cosh(r0) / std::cosh(angle) / 1280)};
}

/// Returns the most pixels by which a corner of the first view lies elsewhere in the second.
double shiftOf(const View &from, const View &to) {
  double most = 0;
  for (const ScreenPoint corner : {ScreenPoint(640, 360), {-640, 360}, {640, -360}, {-640, -360}}) {
    const MapPoint onMap =
        from.mapCentre() + inMapUnits(corner.turned(Rotation::ofDegrees(-from.rotation)), from.pixelSize);
    most = std::max(most, (to.screenPointOf(onMap) - corner).length());
  }
  return most;
}

/// At 25 frames a second, the picture moves by some step from frame to frame. This returns the most pixels by
/// which one step differs from the next.
double largestChangeOfStep(const Camera &camera) {
  constexpr Time kFrameLength = 40;
  double most = 0;
  for (Time time = kFrameLength; time + kFrameLength <= camera.period().end; time += kFrameLength) {
    const View now = camera.at(double(time));
    const Point stepForward = now.toScreen(camera.at(double(time + kFrameLength)).centre);
    const Point stepBack = now.toScreen(camera.at(double(time - kFrameLength)).centre);
    most = std::max(most, (stepForward + stepBack).length());
  }
  return most;
}

/// Returns a ride that goes east and then north, and climbs. It stands and dashes by turns, for ten fixes
/// each.
Route lurchingRide() {
  Route route{.isRecorded = true};
  int steps = 0;
  for (int fix = 0; fix <= 240; ++fix) {
    route.points.push_back(
        {.position = {.lon = std::min(steps, 60) * 1e-3, .lat = std::max(0, steps - 60) * 1e-3},
         .seconds = 5.0 * fix,
         .altitude = 100.0 + steps});
    const bool isDashing = fix / 10 % 2 == 1;
    if (isDashing)
      ++steps;
  }
  return route;
}

/// The seed picks among pure zooms, tiny and huge pans, and deep zooms in and out, with and without a turn.
std::pair<View, View> randomEndsOfFlight(int seed, Random &random) {
  const View from{.centre = {random.between(-2e7, 0), random.between(-1e7, 1e7)},
                  .rotation = random.between(-180, 180),
                  .pixelSize = std::pow(10, random.between(-1, 3))};
  const double distance = std::array{0.0, 1.0, 2e7, std::pow(10, random.between(0, 7))}[seed % 4];
  const double zoom = std::array{1.0, 1e4, 1e-4, random.between(0.1, 10), 1.0}[seed % 5];
  const View to{.centre = from.centre + Rotation::ofDegrees(random.between(0, 360)).apply({distance, 0}),
                .rotation = from.rotation + (seed % 3 == 0 ? random.between(-179, 179) : 0),
                .pixelSize = std::max(0.01, from.pixelSize * zoom)};
  return {from, to};
}

bool isInside(const Box &box, Point point) {
  return box.contains(Box().moved(point));
}

} // namespace

/// Tours, and cameras that do more than follow their traveller.
class ToursTest : public QObject {
  Q_OBJECT

private slots:
  void keyframesFollowTheClosedForm() {
    forEachSeed(200, [](int seed) {
      Random random(seed);
      const auto [from, to] = randomEndsOfFlight(seed, random);
      const Tour tour = buildTour({{.view = from, .hold = 500}, {.view = to, .hold = 700}}, 1280, 720);
      const Span flight{500, tour.holds[1].start};
      QCOMPARE(tour.camera.period().end, flight.end + 700);
      for (Time time = 0; time <= tour.camera.period().end; time += 1 + random.below(9)) {
        const View exact = asInPaper(from, to, ease(double(time - flight.start) / double(flight.length())));
        VERIFY_THAT(shiftOf(exact, tour.camera.at(double(time))), <=, 0.25);
      }
    });
  }

  void aFlightChangesItsSpeedGentlyFromRestToRest() {
    constexpr int kSteps = 10'000;
    forEachSeed(200, [](int seed) {
      Random random(seed);
      const auto [from, to] = randomEndsOfFlight(seed, random);
      const Flight flight(from, to, 1280);
      std::vector<double> speeds{0};
      for (int step = 0; step < kSteps; ++step)
        speeds.push_back(
            shiftOf(flight.eased(double(step) / kSteps), flight.eased(double(step + 1) / kSteps)));
      speeds.push_back(0);
      const double fastest = std::ranges::max(speeds);
      for (std::size_t i = 1; i < speeds.size(); ++i)
        VERIFY_THAT(std::abs(speeds[i] - speeds[i - 1]), <=, 0.01 * fastest + 1e-5);
    });
  }

  void aDurationStretchesOnlyTheFlights() {
    const std::vector<TourStop> stops{
        {.view = {.rotation = 350}, .hold = 1000},
        {.view = {.centre = {500, 0}, .rotation = 10}, .hold = 0, .flight = 1000},
        {.view = {.centre = {900, 0}, .rotation = 200, .pixelSize = 2}, .hold = 3000, .flight = 3000}};
    const Tour tour = buildTour(stops, 1280, 720, 12'002);
    QCOMPARE(tour.holds, (std::vector<Span>{{0, 1000}, {3001, 3001}, {9002, 12'002}}));
    QCOMPARE(tour.camera.at(3001).rotation, 370.0);
    QCOMPARE(tour.camera.at(1e9).rotation, 200.0);
    QVERIFY_EXCEPTION_THROWN(buildTour(stops, 1280, 720, 4000), HoldsTooLong);
    QCOMPARE(buildTour({stops[0]}, 1280, 720, 9000).camera.keyframes().size(), 2U);
    QCOMPARE(buildTour({stops[0], stops[0]}, 1280, 720, 9000).camera.period().end, 9000);
  }

  void aFramedShapeKeepsClearOfCovers() {
    Random random(1);
    for (int round = 0; round < 100; ++round) {
      const Box title{.left = -640, .bottom = 300, .width = 1280, .height = 60};
      const Box legend{
          .left = random.between(-640, 400), .bottom = -360, .width = 240, .height = random.between(20, 200)};
      const Framing framing{.frame = kFrame, .covers = {title, legend}};
      std::vector<Point> points(5);
      for (Point &point : points)
        point = {random.between(0, 900), random.between(0, 500)};
      const View view = framing.viewOf(points, random.between(0, 360), {20, 20}, 0);
      Box bounds = Box().moved(view.toScreen(points[0]));
      for (const Point point : points)
        bounds = bounds.hull(Box().moved(view.toScreen(point)));
      QVERIFY(kFrame.contains(bounds.grown(19.9)));
      const bool fillsMuchOfFrame = bounds.height > 400 || bounds.width > 600;
      QVERIFY(fillsMuchOfFrame);
      for (const Box &cover : framing.covers)
        QVERIFY(!cover.overlaps(bounds.grown(19.9)));
    }
  }

  void aSteadyCameraLeavesTheTravellerItsTimeAndPlace() {
    CameraOptions options{.duration = 30};
    const RouteCamera plain = buildCamera(lurchingRide(), toMetres, options);
    options.direction.steady = 1;
    const RouteCamera steady = buildCamera(lurchingRide(), toMetres, options);
    VERIFY_THAT(largestChangeOfStep(plain.camera), >, 3);
    VERIFY_THAT(largestChangeOfStep(steady.camera), <, 0.15 * largestChangeOfStep(plain.camera));
    const Box middleOfFrame = Box::around({}, {640, 360});
    for (Time time = 0; time <= 30'000; time += 17) {
      const Point position = travellerAt(steady.journey, time).position;
      VERIFY_THAT((position - travellerAt(plain.journey, time).position).length(), <, 1e-6);
      QVERIFY(isInside(middleOfFrame, steady.camera.at(double(time)).toScreen(position)));
    }
    const Traveller dashing = travellerAt(steady.journey, 1875);
    VERIFY_NEAR(dashing.speed, 22.26, 0.5);
    VERIFY_NEAR(dashing.metres, 556.6, 15);
    VERIFY_NEAR(dashing.altitude, 105, 1.1);
    const Traveller standing = travellerAt(steady.journey, 3125);
    VERIFY_THAT(standing.speed, <, 0.5);
  }

  void aTripOpensAndClosesOnTheWholeRoute() {
    for (const double steady : {0, 1}) {
      const Direction direction{.opening = 4, .closing = 3, .lookAhead = 0.2, .steady = steady};
      const RouteCamera trip =
          buildCamera(lurchingRide(), toMetres, {.duration = 30, .pixelSize = 2, .direction = direction});
      QCOMPARE(trip.camera.period(), (Span{0, 37'000}));
      for (const Time time : {0, 1000, 36'500, 37'000}) {
        const View view = trip.camera.at(double(time));
        QCOMPARE(std::remainder(view.rotation, 360), 0.0);
        for (const RoutePoint &point : lurchingRide().points)
          QVERIFY(isInside(kFrame.grown(-40), view.toScreen(toMetres(point.position))));
      }
      for (Time time = 0; time < 37'000; ++time)
        VERIFY_THAT(shiftOf(trip.camera.at(double(time)), trip.camera.at(double(time + 1))), <, 5);
      QCOMPARE(travellerAt(trip.journey, 4000).metres, 0.0);
      QCOMPARE(travellerAt(trip.journey, 34'000).metres, trip.journey.back().traveller.metres);
      QCOMPARE(trip.camera.at(9000).pixelSize, 2.0);
    }
  }

  void theCameraLooksAheadAndZoomsBySection() {
    // The route goes east at two scales of its own, and then north at none.
    const Route route{.points = {{.position = {.lon = 0, .lat = 0}, .speed = 20, .scale = 2000},
                                 {.position = {.lon = 0.01, .lat = 0}, .speed = 20, .scale = 8000},
                                 {.position = {.lon = 0.02, .lat = 0}, .speed = 20},
                                 {.position = {.lon = 0.02, .lat = 0.01}, .speed = 20}}};
    for (const bool northUp : {false, true}) {
      const RouteCamera trip = buildCamera(
          route, toMetres,
          {.pixelSize = 1, .northUp = northUp, .direction = {.lookAhead = 0.25}, .pixelSizePerScale = 1e-3});
      for (const auto &[time, pixelSize] : {std::pair(30'000, 2.0), {80'000, 8.0}, {140'000, 1.0}}) {
        const View view = trip.camera.at(time);
        QCOMPARE(view.pixelSize, pixelSize);
        const Point expected = northUp && time < 100'000 ? Point{-320, 0} : Point{0, -180};
        VERIFY_THAT((view.toScreen(travellerAt(trip.journey, time).position) - expected).length(), <, 0.5);
        VERIFY_NEAR(travellerAt(trip.journey, time).speed, 20, 1e-6);
      }
    }
  }
};

QTEST_APPLESS_MAIN(ToursTest)
#include "tours_test.moc"
