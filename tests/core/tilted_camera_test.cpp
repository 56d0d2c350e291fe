#include "core/camera/flight.h"
#include "core/camera/route_camera.h"
#include "core/camera/tour.h"
#include "core/follow/follow_camera.h"
#include "tests/support/equator_routes.h"
#include "tests/support/following.h"
#include "tests/support/number_checks.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr Box kFrame = Box::around({}, {1280, 720});

RouteCamera driveWith(const CameraOptions &options) {
  return buildCamera(routeThrough({{0, 0}, {0, 600}, {500, 600}, {500, 1500}}, 14), toMetres, options, {});
}

Point travellerOnScreen(const RouteCamera &drive, Time time) {
  return drive.camera.at(double(time)).toScreen(travellerAt(drive.journey, time).position);
}

Box screenBoundsIn(const View &view, const std::vector<Point> &points) {
  Box bounds = Box().moved(view.toScreen(points.front()));
  for (const Point point : points)
    bounds = bounds.hull(Box().moved(view.toScreen(point)));
  return bounds;
}

std::vector<Point> randomShape(Random &random) {
  const Point size{std::pow(10, random.between(2, 4)), std::pow(10, random.between(2, 4))};
  std::vector<Point> points(2 + random.below(8));
  for (Point &point : points)
    point = {1e6 + random.between(0, size.x), 5e6 + random.between(0, size.y)};
  return points;
}

/// Returns a tour between two views of a metre a pixel, so many views apart.
Tour hopOver(double views, double fromTilt, double toTilt) {
  return buildTour({{.view = {.tilt = fromTilt}}, {.view = {.centre = {1280 * views, 0}, .tilt = toTilt}}},
                   1280, 720);
}

Span flightOf(const Tour &tour) {
  return {tour.holds[0].end, tour.holds[1].start};
}

double tiltAfter(double share, const Tour &tour) {
  return tour.camera.at(mix(double(flightOf(tour).start), double(flightOf(tour).end), share)).tilt;
}

} // namespace

/// How routes, tours and followed points are filmed with a tilt.
class TiltedCameraTest : public QObject {
  Q_OBJECT

private slots:
  void aTiltChangesNothingElseAboutADrive() {
    const Camera flat = driveWith({.duration = 20}).camera;
    const Camera tilted = driveWith({.duration = 20, .tilt = 55}).camera;
    QVERIFY(!flat.tilts());
    QCOMPARE(tilted.keyframes().size(), flat.keyframes().size());
    for (const auto &[time, view] : tilted.keyframes()) {
      QCOMPARE(view.tilt, 55.0);
      QCOMPARE(view.centre, flat.at(double(time)).centre);
      QCOMPARE(view.pixelSize, flat.at(double(time)).pixelSize);
    }
  }

  void theTravellerIsAsFarBehindTheMiddleAsWithoutATilt() {
    for (const bool northUp : {false, true}) {
      for (const double lookAhead : {0.2, 0.5}) {
        const RouteCamera drive = driveWith({.duration = 60,
                                             .pixelSize = 1,
                                             .northUp = northUp,
                                             .tilt = 60,
                                             .direction = {.lookAhead = lookAhead}});
        // At first the traveller heads north, and halfway it heads east.
        const Point behind{0, -720 * lookAhead};
        VERIFY_THAT((travellerOnScreen(drive, 5000) - behind).length(), <, 0.5);
        VERIFY_THAT(
            (travellerOnScreen(drive, 26'000) - (northUp ? Point{-1280 * lookAhead, 0} : behind)).length(), <,
            0.5);
      }
    }
  }

  void anOpeningAndAClosingLookStraightDownAndEaseTheTilt() {
    const RouteCamera drive =
        driveWith({.duration = 20,
                   .pixelSize = 0.5,
                   .tilt = 55,
                   .direction = {.opening = 4, .closing = 4, .lookAhead = 0.2, .steady = 1}});
    QCOMPARE(rangeOf(drive.camera, {0, 1400}, &View::tilt), std::pair(0.0, 0.0));
    QCOMPARE(rangeOf(drive.camera, {4000, 24'000}, &View::tilt), std::pair(55.0, 55.0));
    QCOMPARE(rangeOf(drive.camera, {26'600, 28'000}, &View::tilt), std::pair(0.0, 0.0));
    for (Time time = 40; time < 28'000; time += 40) {
      const auto tiltAt = [&](Time offset) { return drive.camera.at(double(time + offset)).tilt; };
      VERIFY_THAT(std::abs(tiltAt(-40) - 2 * tiltAt(0) + tiltAt(40)), <, 0.15);
      QVERIFY(kFrame.contains(Box().moved(travellerOnScreen(drive, time))));
    }
  }

  void aShortHopKeepsItsTilt() {
    const Tour tour = hopOver(1, 55, 55);
    QCOMPARE(rangeOf(tour.camera, tour.camera.period(), &View::tilt), std::pair(55.0, 55.0));
  }

  void aLongFlightLevelsOutAndTiltsAsItLands() {
    const Tour tour = hopOver(100, 40, 55);
    QCOMPARE(tiltAfter(0, tour), 40.0);
    QCOMPARE(tiltAfter(0.5, tour), 0.0);
    VERIFY_THAT(tiltAfter(0.75, tour), >, 20);
    QCOMPARE(tiltAfter(1, tour), 55.0);
  }

  void aChangeOfTiltAloneTakesTimeAndStartsAndEndsAtRest() {
    const Tour tour = hopOver(0, 0, 60);
    QCOMPARE(flightOf(tour).length(), 2000);
    VERIFY_THAT(tiltAfter(0.02, tour), <, 0.15);
    VERIFY_NEAR(tiltAfter(0.5, tour), 30, 0.05);
    VERIFY_THAT(tiltAfter(0.98, tour), >, 59.85);
  }

  void theKeyframesFollowATiltingFlightToAQuarterOfAPixel() {
    forEachSeed(30, [](int seed) {
      Random random(seed);
      const auto anyView = [&] {
        return View{.centre = {std::pow(10, random.between(1, 5)), random.between(0, 1000)},
                    .rotation = random.between(-80, 80),
                    .pixelSize = std::pow(10, random.between(-0.5, 1.5)),
                    .tilt = random.chance(0.3) ? 0 : random.between(20, 60),
                    .eyeDistance = kEyeDistanceInFrames * kFrame.height};
      };
      const View from = anyView();
      const View to = anyView();
      const Tour tour = buildTour({{.view = from}, {.view = to}}, 1280, 720);
      const Span span = flightOf(tour);
      for (Time time = span.start; time < span.end; time += 7) {
        const View exact = Flight(from, to, 1280).eased(double(time - span.start) / double(span.length()));
        const Point pixels{random.between(-640, 640), random.between(-360, 360)};
        VERIFY_THAT((tour.camera.at(double(time)).toScreen(exact.toMap(pixels)) - pixels).length(), <, 0.25);
      }
    });
  }

  void aFramedShapeIsWhollyInViewAndFillsIt() {
    forEachSeed(300, [](int seed) {
      Random random(seed);
      const Box frame = random.chance(0.5) ? kFrame : Box::around({}, {720, 1280});
      const std::vector<Point> points = randomShape(random);
      const Framing framing{.frame = frame, .tilt = random.between(1, 60)};
      const View view = framing.viewOf(points, random.between(0, 360), {30, 30}, 0);
      QCOMPARE(view.tilt, framing.tilt);
      const Box bounds = screenBoundsIn(view, points);
      QVERIFY(frame.grown(-29.99).contains(bounds));
      VERIFY_THAT(std::max(bounds.width / (frame.width - 60), bounds.height / (frame.height - 60)), >, 0.999);
    });
  }

  void aFramedShapeKeepsClearOfCovers() {
    forEachSeed(300, [](int seed) {
      Random random(seed);
      const std::vector<Point> points = randomShape(random);
      const Box cover = Box::around({random.between(-600, 600), random.between(-340, 340)}, {400, 150});
      const Framing framing{.frame = kFrame, .covers = {cover}, .tilt = random.between(1, 60)};
      const Box bounds = screenBoundsIn(framing.viewOf(points, 0, {10, 10}, random.between(0, 5)), points);
      QVERIFY(kFrame.contains(bounds));
      QVERIFY(!bounds.overlaps(cover));
    });
  }

  void followedPointsStayInViewAndThePictureStaysCalm() {
    constexpr Time kFilm = 15'000;
    for (const NamedRaceShape &named : raceShapes()) {
      forEachSeed(4, [&](int seed) {
        const std::vector<FollowedPoint> riders =
            ridersUpToRank(madeUpRace(seed, {.shape = named.shape}), kFilm);
        const Camera camera =
            followingCamera(riders, {.duration = kFilm, .northUp = seed % 2 == 0, .tilt = 60});
        QCOMPARE(rangeOf(camera, camera.period(), &View::tilt), std::pair(60.0, 60.0));
        const Following following = followingOf(riders, camera);
        VERIFY_THAT(following.reach, <, 0.9);
        VERIFY_THAT(following.fill, >, 0.15);
        VERIFY_THAT(following.jolt, <, 2);
      });
    }
  }

  void followedPointsKeepClearOfCovers() {
    const std::vector<FollowedPoint> riders = ridersUpToRank(madeUpRace(1), 15'000);
    const Box cover{.left = -640, .bottom = -360, .width = 800, .height = 720};
    const Camera camera = followingCamera(riders, {.duration = 15'000, .tilt = 55, .covers = {cover}});
    for (const Box &bounds : screenBoundsOf(riders, camera)) {
      QVERIFY(kFrame.contains(bounds));
      QVERIFY(!bounds.overlaps(cover));
    }
  }

  void atAFixedScaleTheCameraStaysWithAGroupThatFits() {
    const auto standingAt = [](Point place) {
      return FollowedPoint{.track =
                               Track({{.time = 0, .position = place}, {.time = 4000, .position = place}}),
                           .times = {{0, 4000}}};
    };
    const std::vector<FollowedPoint> points{standingAt({0, 0}), standingAt({100, 50}),
                                            standingAt({50, -1500})};
    const View view = followingCamera(points, {.duration = 4000, .pixelSize = 1, .tilt = 55}).at(2000);
    QCOMPARE(view.pixelSize, 1.0);
    QVERIFY(kFrame.contains(screenBoundsIn(view, {{0, 0}, {100, 50}})));
  }
};

QTEST_APPLESS_MAIN(TiltedCameraTest)
#include "tilted_camera_test.moc"
