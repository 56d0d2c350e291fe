#include "core/camera/route_camera.h"
#include "core/camera/route_chain.h"
#include "core/run/random.h"
#include "tests/support/equator_routes.h"
#include "tests/support/number_checks.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr double kSpeed = 10;

/// Returns a route of 20 legs at various speeds, with U-turns, tiny legs and repeated points among them.
Route randomRoute(Random &random) {
  std::vector<Point> points{{0, 0}};
  std::vector<double> speeds;
  for (int leg = 0; leg < 20; ++leg) {
    const Point direction{random.between(-1, 1), random.between(-1, 1)};
    const Point step = direction * (random.chance(0.3) ? 5 : 400);
    const bool revisits = leg > 0 && random.chance(0.2);
    points.push_back(revisits ? points[leg - random.below(2)] : points.back() + step);
    speeds.push_back(5 + 5 * random.below(5));
  }
  Route route = routeThrough(points, kSpeed);
  for (std::size_t leg = 0; leg < speeds.size(); ++leg)
    route.points[leg].speed = speeds[leg];
  return route;
}

RoutePart partThrough(const std::vector<Point> &points) {
  RoutePart part{.speed = kSpeed};
  for (const Point point : points)
    part.points.push_back(fromMetres(point));
  return part;
}

/// Returns the route's points in whole metres, such as "0,0 100,0".
QString textOf(const ChainedRoute &chained) {
  QStringList points;
  for (const RoutePoint &point : chained.route.points) {
    const Point metres = toMetres(point.position);
    points << QString("%1,%2").arg(std::lround(metres.x)).arg(std::lround(metres.y));
  }
  return points.join(' ');
}

} // namespace

/// The camera that follows a route, and the chaining of a route's parts.
class CameraTest : public QObject {
  Q_OBJECT

private slots:
  void rotationIsClockwiseAndNotWrapped() {
    const Camera camera({{.time = 0, .view = {.rotation = 350, .pixelSize = 2}},
                         {.time = 1000, .view = {.rotation = 550, .pixelSize = 2}}},
                        10, 10);
    QCOMPARE(camera.at(500).rotation, 450.0);
    const ScreenPoint north = camera.at(500).screenPointOf(MapPoint(0, 10));
    VERIFY_THAT((north - ScreenPoint(5, 0)).length(), <, 1e-9);
  }

  void aCornerBecomesAnArcAtFullSpeedWithTheHeadingUp() {
    const Route route = routeThrough({{0, 0}, {0, 500}, {500, 500}}, kSpeed);
    const Camera camera = buildCamera(route, toMetres, {.maxTurnRate = 360}).camera;
    const std::vector<Keyframe> &keyframes = camera.keyframes();
    VERIFY_NEAR(keyframes.front().view.rotation, 0, 1e-6);
    VERIFY_NEAR(keyframes.back().view.rotation, -90, 1e-6);
    // A point takes 60 seconds to cross the view, which is 720 pixels high.
    VERIFY_NEAR(keyframes.front().view.pixelSize, kSpeed * 60 / 720, 1e-4);

    const Span arc{keyframes[1].time, keyframes[keyframes.size() - 2].time};
    const double radius = 500 - keyframes[1].view.centre.y;
    const Point centreOfArc{radius, 500 - radius};
    VERIFY_THAT(radius, >, 5);
    for (Time time = arc.start; time < arc.end; time += 10) {
      const View view = camera.at(double(time));
      VERIFY_NEAR((view.centre - centreOfArc).length(), radius, 0.1 * view.pixelSize);
      VERIFY_NEAR((camera.at(double(time) + 10).centre - view.centre).length(), kSpeed * 0.01, 0.002);
    }
  }

  void theCameraKeepsItsRulesOnAnyRoute() {
    int zooms = 0;
    forEachSeed(60, [&](int seed) {
      Random random(seed);
      const Route route = randomRoute(random);
      const CameraOptions options{.duration = seed % 3 == 0 ? 30.0 : 0.0};
      const Camera camera = buildCamera(route, toMetres, options).camera;
      if (options.duration > 0)
        QCOMPARE(camera.period(), (Span{0, 30'000}));
      const std::vector<Keyframe> &keyframes = camera.keyframes();
      VERIFY_THAT((keyframes.back().view.centre - toMetres(route.points.back().position)).length(), <, 0.01);
      Time endOfLastZoom = -kNever;
      for (std::size_t i = 1; i < keyframes.size(); ++i) {
        const Keyframe &from = keyframes[i - 1];
        const Keyframe &to = keyframes[i];
        VERIFY_THAT(std::abs(to.view.rotation - from.view.rotation), <=,
                    45 * toSeconds(to.time - from.time) + 1e-9);
        if (to.view.pixelSize == from.view.pixelSize)
          continue;
        // The map never zooms while it turns, and it rests between two zooms.
        QCOMPARE(to.view.rotation, from.view.rotation);
        if (from.time != endOfLastZoom)
          VERIFY_THAT(from.time - endOfLastZoom, >=, 5000);
        endOfLastZoom = to.time;
        ++zooms;
      }
    });
    VERIFY_THAT(zooms, >, 100);
  }

  void theZoomFollowsTheSpeedUnlessItIsFixed() {
    Route route = routeThrough({{0, 0}, {600, 0}, {2400, 0}}, 10);
    route.points[1].speed = 30;
    const Camera camera = buildCamera(route, toMetres, {}).camera;
    QCOMPARE(camera.period().end, 120'000);
    VERIFY_NEAR(camera.at(50'000).pixelSize, 10.0 / 12, 1e-4);
    VERIFY_NEAR(camera.at(70'000).pixelSize, 30.0 / 12, 1e-4);

    const RouteCamera fixed = buildCamera(route, toMetres, {.duration = 12, .pixelSize = 3, .northUp = true});
    VERIFY_NEAR(fixed.timeRate, 10, 1e-4);
    for (const Keyframe &keyframe : fixed.camera.keyframes()) {
      VERIFY_THAT(keyframe.view.pixelSize, ==, 3);
      VERIFY_THAT(keyframe.view.rotation, ==, 0);
    }
  }

  void aNoisyStopNeitherTurnsNorShakesTheMap() {
    Random random(4);
    Route route{.isRecorded = true};
    for (int second = 0; second <= 240; ++second) {
      // It goes east for a minute, stands for two, and goes on. Its clock ticks only every other second.
      const double east = kSpeed * (std::min(second, 60) + std::max(0, second - 180));
      route.points.push_back({.position = fromMetres({east + random.between(-3, 3), random.between(-3, 3)}),
                              .seconds = double(second - second % 2)});
    }
    const Camera camera = buildCamera(route, toMetres, {}).camera;
    for (const Keyframe &keyframe : camera.keyframes())
      VERIFY_NEAR(keyframe.view.rotation, -90, 12);
    VERIFY_NEAR(camera.at(70'000).rotation, camera.at(170'000).rotation, 1);
    VERIFY_NEAR(camera.at(120'000).centre.x, 600, 6);
    VERIFY_NEAR(camera.at(210'000).centre.x, 900, 10);
  }

  void routesWithNoLengthOrTimeAreRefused() {
    QVERIFY_EXCEPTION_THROWN(buildCamera(routeThrough({{5, 5}, {5, 5}}, kSpeed), toMetres, {}), InvalidRoute);
    const Route timeless{.points = {{.position = fromMetres({0, 0})}, {.position = fromMetres({50, 0})}},
                         .isRecorded = true};
    QVERIFY_EXCEPTION_THROWN(buildCamera(timeless, toMetres, {}), InvalidRoute);
  }

  void partsAreChainedInAnyOrderAndDirection() {
    const std::vector<RoutePart> parts{partThrough({{0, 0}, {100, 0}}), partThrough({{100, 50}, {100, 0}}),
                                       partThrough({{100, 50}, {300, 50}}),
                                       partThrough({{300, 50}, {300, 90}})};
    std::vector<int> order{0, 1, 2, 3};
    do {
      const ChainedRoute chained =
          chainParts({parts[order[0]], parts[order[1]], parts[order[2]], parts[order[3]]}, false);
      QCOMPARE(chained.gaps.size(), 0U);
      // Parts that follow each other as listed keep that order, even if it runs backwards.
      const bool isListedBackwards = order == std::vector{3, 2, 1, 0};
      QCOMPARE(textOf(chained),
               isListedBackwards ? "300,90 300,50 100,50 100,0 0,0" : "0,0 100,0 100,50 300,50 300,90");
    } while (std::next_permutation(order.begin(), order.end()));
  }

  void loopsAreFollowedGapsBridgedAndForksNamed() {
    const RoutePart stem = partThrough({{0, 0}, {100, 0}});
    const RoutePart onward = partThrough({{100, 0}, {200, 0}});
    const RoutePart loop = partThrough({{100, 0}, {100, 40}, {60, 40}, {100, 0}});
    QCOMPARE(textOf(chainParts({onward, stem, loop}, false)), "0,0 100,0 100,40 60,40 100,0 200,0");

    const ChainedRoute bridged = chainParts({partThrough({{230, 0}, {300, 0}}), stem, onward}, false);
    QCOMPARE(textOf(bridged), "0,0 100,0 200,0 230,0 300,0");
    QCOMPARE(bridged.gaps.size(), 1U);
    VERIFY_NEAR(bridged.gaps[0].metres, 30, 0.01);

    // One side road leaves from a junction, and the other from the middle of a part.
    for (const double x : {100.0, 150.0}) {
      try {
        chainParts({stem, onward, partThrough({{x, 0}, {x, 80}})}, false);
        QFAIL("a fork was accepted");
      } catch (const InvalidRoute &error) {
        QCOMPARE(error.fault, InvalidRoute::Fault::Forks);
        VERIFY_NEAR(toMetres(error.where).x, x, 0.01);
      }
    }
  }
};

QTEST_APPLESS_MAIN(CameraTest)
#include "camera_test.moc"
