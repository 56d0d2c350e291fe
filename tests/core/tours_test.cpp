#include "core/camera/flight.h"
#include "core/camera/route_camera.h"
#include "core/camera/tour.h"
#include "core/run/random.h"

#include <QTest>

using namespace tl;

namespace {

constexpr Box kFrame = Box::around({}, {1280, 720});

/// The paper's equation 9 as it is printed, in more digits.
View asInPaper(const View &from, const View &to, double share) {
  using Real = long double;
  const Real rho = 1.42;
  const Real w0 = from.pixelSize * 1280;
  const Real w1 = to.pixelSize * 1280;
  const Real u1 = (to.centre - from.centre).length();
  const double rotation = mix(from.rotation, to.rotation, share);
  if (u1 == 0)
    return {from.centre, rotation, double(from.pixelSize * std::pow(w1 / w0, Real(share)))};
  const auto r = [&](Real w, Real sign) {
    return -std::asinh((w1 * w1 - w0 * w0 + sign * std::pow(rho, 4) * u1 * u1) / (2 * w * rho * rho * u1));
  };
  const Real r0 = r(w0, 1);
  const Real angle = r0 + share * (r(w1, -1) - r0);
  const Real u = w0 / (rho * rho) * (std::cosh(r0) * std::tanh(angle) - std::sinh(r0));
  return {mix(from.centre, to.centre, double(u / u1)), rotation,
          double(w0 * std::cosh(r0) / std::cosh(angle) / 1280)};
}

/// How far a corner of the first view moves on the screen.
double shiftOf(const View &from, const View &to) {
  double most = 0;
  for (const Point corner : {Point{640, 360}, {-640, 360}, {640, -360}, {-640, -360}})
    most = std::max(
        most, (to.toScreen(from.centre + Rotation::ofDegrees(-from.rotation).apply(corner) * from.pixelSize) -
               corner)
                  .length());
  return most;
}

/// Of the picture's middle, from one frame at 25 a second to the next.
double largestChangeOfStep(const Camera &camera) {
  double most = 0;
  for (Time time = 40; time + 40 <= camera.period().end; time += 40) {
    const View now = camera.at(double(time));
    most = std::max(most, (now.toScreen(camera.at(double(time + 40)).centre) +
                           now.toScreen(camera.at(double(time - 40)).centre))
                              .length());
  }
  return most;
}

Point flat(LonLat place) {
  return {place.lon * 111'319.49, place.lat * 110'574.28};
}

/// East, and then north. It stands and dashes by turns.
Route lurchingRide() {
  Route route{{}, true};
  for (int fix = 0, steps = 0; fix <= 240; steps += fix++ / 10 % 2)
    route.points.push_back(
        {{std::min(steps, 60) * 1e-3, std::max(0, steps - 60) * 1e-3}, 0, 5.0 * fix, 100.0 + steps});
  return route;
}

} // namespace

/// Tours, and cameras that part from their traveller.
class ToursTest : public QObject {
  Q_OBJECT

private slots:
  void keyframesFollowTheClosedForm() {
    for (int seed = 0; seed < 200; ++seed) {
      Random random(seed);
      const View from{{random.between(-2e7, 0), random.between(-1e7, 1e7)},
                      random.between(-180, 180),
                      std::pow(10, random.between(-1, 3))};
      const double apart = std::array{0.0, 1.0, 2e7, std::pow(10, random.between(0, 7))}[seed % 4];
      const double zoom = std::array{1.0, 1e4, 1e-4, random.between(0.1, 10), 1.0}[seed % 5];
      const View to{from.centre + Rotation::ofDegrees(random.between(0, 360)).apply({apart, 0}),
                    from.rotation + (seed % 3 == 0 ? random.between(-179, 179) : 0),
                    std::max(0.01, from.pixelSize * zoom)};
      const Tour tour = buildTour({{from, 500}, {to, 700}}, 1280, 720);
      const Span flight{500, tour.holds[1].start};
      QCOMPARE(tour.camera.period().end, flight.end + 700);
      for (Time time = 0; time <= tour.camera.period().end; time += 1 + random.below(9)) {
        const View exact = asInPaper(from, to, ease(double(time - flight.start) / double(flight.length())));
        QVERIFY2(shiftOf(exact, tour.camera.at(double(time))) <= 0.25,
                 qPrintable(QString("seed %1 at %2").arg(seed).arg(time)));
      }
      // In a ten-thousandth of the time, the speed changes by little of its most, from rest to rest.
      const Flight closed(from, to, 1280);
      std::vector<double> speeds{0};
      for (int step = 0; step < 10'000; ++step)
        speeds.push_back(shiftOf(closed.eased(step / 1e4), closed.eased((step + 1) / 1e4)));
      speeds.push_back(0);
      const double most = std::ranges::max(speeds);
      for (std::size_t i = 1; i < speeds.size(); ++i)
        QVERIFY2(std::abs(speeds[i] - speeds[i - 1]) <= 0.01 * most + 1e-5,
                 qPrintable(QString::number(seed)));
    }
  }

  void aDurationStretchesOnlyTheFlights() {
    const std::vector<TourStop> stops{
        {{{}, 350, 1}, 1000}, {{{500, 0}, 10, 1}, 0, 1000}, {{{900, 0}, 200, 2}, 3000, 3000}};
    const Tour tour = buildTour(stops, 1280, 720, 12'002);
    QVERIFY(tour.holds == (std::vector<Span>{{0, 1000}, {3001, 3001}, {9002, 12'002}}));
    QCOMPARE(tour.camera.at(3001).rotation, 370.0);
    QCOMPARE(tour.camera.at(1e9).rotation, 200.0);
    QVERIFY_EXCEPTION_THROWN(buildTour(stops, 1280, 720, 4000), HoldsTooLong);
    QCOMPARE(buildTour({stops[0]}, 1280, 720, 9000).camera.keyframes().size(), 2U);
    QCOMPARE(buildTour({stops[0], stops[0]}, 1280, 720, 9000).camera.period().end, 9000);
  }

  void aFramedShapeKeepsClearOfCovers() {
    Random random(1);
    for (int round = 0; round < 100; ++round) {
      const Framing framing{
          kFrame, {{-640, 300, 1280, 60}, {random.between(-640, 400), -360, 240, random.between(20, 200)}}};
      std::vector<Point> points(5);
      for (Point &point : points)
        point = {random.between(0, 900), random.between(0, 500)};
      const View view = framing.viewOf(points, random.between(0, 360), {20, 20}, 0);
      Box bounds = Box().moved(view.toScreen(points[0]));
      for (const Point point : points)
        bounds = bounds.hull(Box().moved(view.toScreen(point)));
      QVERIFY(kFrame.contains(bounds.grown(19.9)) && (bounds.height > 400 || bounds.width > 600));
      for (const Box &cover : framing.covers)
        QVERIFY(!cover.overlaps(bounds.grown(19.9)));
    }
  }

  void aSteadyCameraLeavesTheTravellerItsTimeAndPlace() {
    CameraOptions options{.duration = 30};
    const RouteCamera plain = buildCamera(lurchingRide(), flat, options);
    options.direction.steady = 1;
    const RouteCamera steady = buildCamera(lurchingRide(), flat, options);
    QVERIFY(largestChangeOfStep(plain.camera) > 3);
    QVERIFY(largestChangeOfStep(steady.camera) < 0.15 * largestChangeOfStep(plain.camera));
    for (Time time = 0; time <= 30'000; time += 17) {
      const Point position = travellerAt(steady.journey, time).position;
      QVERIFY((position - travellerAt(plain.journey, time).position).length() < 1e-6);
      QVERIFY(Box::around({}, {640, 360})
                  .contains(Box().moved(steady.camera.at(double(time)).toScreen(position))));
    }
    const Traveller dashing = travellerAt(steady.journey, 1875);
    QVERIFY(std::abs(dashing.speed - 22.26) < 0.5 && std::abs(dashing.metres - 556.6) < 15 &&
            std::abs(dashing.altitude - 105) < 1.1);
    QVERIFY(travellerAt(steady.journey, 3125).speed < 0.5);
  }

  void aTripOpensAndClosesOnTheWholeRoute() {
    for (const double steady : {0, 1}) {
      const RouteCamera trip = buildCamera(
          lurchingRide(), flat, {.duration = 30, .pixelSize = 2, .direction = {4, 3, 0.2, steady}});
      QCOMPARE(trip.camera.period(), (Span{0, 37'000}));
      for (const Time time : {0, 1000, 36'500, 37'000}) {
        const View view = trip.camera.at(double(time));
        QCOMPARE(std::remainder(view.rotation, 360), 0.0);
        for (const RoutePoint &point : lurchingRide().points)
          QVERIFY(kFrame.grown(-40).contains(Box().moved(view.toScreen(flat(point.position)))));
      }
      for (Time time = 0; time < 37'000; ++time)
        QVERIFY(shiftOf(trip.camera.at(double(time)), trip.camera.at(double(time + 1))) < 5);
      QCOMPARE(travellerAt(trip.journey, 4000).metres, 0.0);
      QCOMPARE(travellerAt(trip.journey, 34'000).metres, trip.journey.back().traveller.metres);
      QCOMPARE(trip.camera.at(9000).pixelSize, 2.0);
    }
  }

  void theCameraLooksAheadAndZoomsBySection() {
    const Route route{
        {{{0, 0}, 20, 0, NAN, 2000}, {{0.01, 0}, 20, 0, NAN, 8000}, {{0.02, 0}, 20}, {{0.02, 0.01}, 20}}};
    for (const bool northUp : {false, true}) {
      const RouteCamera trip = buildCamera(
          route, flat,
          {.pixelSize = 1, .northUp = northUp, .direction = {.lookAhead = 0.25}, .pixelSizePerScale = 1e-3});
      for (const auto &[time, pixelSize] : {std::pair(30'000, 2.0), {80'000, 8.0}, {140'000, 1.0}}) {
        const View view = trip.camera.at(time);
        QCOMPARE(view.pixelSize, pixelSize);
        const Point expected = northUp && time < 100'000 ? Point{-320, 0} : Point{0, -180};
        QVERIFY((view.toScreen(travellerAt(trip.journey, time).position) - expected).length() < 0.5);
        QVERIFY(std::abs(travellerAt(trip.journey, time).speed - 20) < 1e-6);
      }
    }
  }
};

QTEST_APPLESS_MAIN(ToursTest)
#include "tours_test.moc"
