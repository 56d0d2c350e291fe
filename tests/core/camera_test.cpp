#include "core/camera/route_camera.h"
#include "core/camera/route_chain.h"
#include "core/run/random.h"

#include <QTest>

using namespace tl;

namespace {

// Near the equator, so that map units are metres.
constexpr Point kMetresPerDegree{111319.49079, 110574.27582};

LonLat placeAt(Point metres) {
  return {metres.x / kMetresPerDegree.x, metres.y / kMetresPerDegree.y};
}
Point project(LonLat place) {
  return {place.lon * kMetresPerDegree.x, place.lat * kMetresPerDegree.y};
}

Route routeThrough(const std::vector<Point> &points, const std::vector<double> &speeds = {}) {
  Route route;
  for (std::size_t i = 0; i < points.size(); ++i)
    route.points.push_back({placeAt(points[i]), i < speeds.size() ? speeds[i] : 10});
  return route;
}

RoutePart partThrough(const std::vector<Point> &points) {
  RoutePart part{{}, 10};
  std::transform(points.begin(), points.end(), std::back_inserter(part.points), placeAt);
  return part;
}

QString textOf(const ChainedRoute &chained) {
  QStringList points;
  for (const RoutePoint &point : chained.route.points)
    points << QString("%1,%2")
                  .arg(std::lround(project(point.position).x))
                  .arg(std::lround(project(point.position).y));
  return points.join(' ');
}

bool near(double value, double expected, double tolerance) {
  return std::abs(value - expected) <= tolerance;
}

} // namespace

class CameraTest : public QObject {
  Q_OBJECT

private slots:
  void rotationIsClockwiseAndNotWrapped() {
    const Camera camera({{0, {{}, 350, 2}}, {1000, {{}, 550, 2}}}, 10, 10);
    QCOMPARE(camera.at(500).rotation, 450.0);
    QVERIFY((camera.at(500).toScreen({0, 10}) - Point{5, 0}).length() < 1e-9);
  }

  void aCornerBecomesAnArcAtFullSpeedWithTheHeadingUp() {
    CameraOptions options;
    options.maxTurnRate = 360;
    const Camera camera = buildCamera(routeThrough({{0, 0}, {0, 500}, {500, 500}}), project, options).camera;
    const auto &keyframes = camera.keyframes();
    QVERIFY(near(keyframes.front().view.rotation, 0, 1e-6) &&
            near(keyframes.back().view.rotation, -90, 1e-6));
    QVERIFY(near(keyframes.front().view.pixelSize, 10.0 * 60 / 720, 1e-4));
    const double radius = 500 - keyframes[1].view.centre.y;
    QVERIFY(radius > 5);
    for (Time time = keyframes[1].time; time < keyframes[keyframes.size() - 2].time; time += 10) {
      const View view = camera.at(double(time));
      QVERIFY(near((view.centre - Point{radius, 500 - radius}).length(), radius, 0.1 * view.pixelSize));
      QVERIFY(near((camera.at(double(time) + 10).centre - view.centre).length(), 0.1, 0.002));
    }
  }

  void theCameraKeepsItsRulesOnAnyRoute() {
    int zooms = 0;
    for (int seed = 0; seed < 60; ++seed) {
      Random random(seed);
      std::vector<Point> points{{}};
      std::vector<double> speeds;
      for (int leg = 0; leg < 20; ++leg) {
        // U-turns and repeated points among them.
        const Point step =
            Point{random.between(-1, 1), random.between(-1, 1)} * (random.chance(0.3) ? 5 : 400);
        points.push_back(leg > 0 && random.chance(0.2) ? points[leg - random.below(2)]
                                                       : points.back() + step);
        speeds.push_back(5 + 5 * random.below(5));
      }
      CameraOptions options;
      options.duration = seed % 3 == 0 ? 30 : 0;
      const Camera camera = buildCamera(routeThrough(points, speeds), project, options).camera;
      QVERIFY(options.duration == 0 || camera.period() == (Span{0, 30'000}));
      QVERIFY((camera.keyframes().back().view.centre - points.back()).length() < 0.01);
      Time lastZoom = -kNever;
      for (std::size_t i = 1; i < camera.keyframes().size(); ++i) {
        const auto &[from, before] = camera.keyframes()[i - 1];
        const auto &[to, after] = camera.keyframes()[i];
        QVERIFY(std::abs(after.rotation - before.rotation) <= 45 * toSeconds(to - from) + 1e-9);
        if (after.pixelSize == before.pixelSize)
          continue;
        QCOMPARE(after.rotation, before.rotation);
        QVERIFY(from == lastZoom || from >= lastZoom + 5000);
        lastZoom = to;
        ++zooms;
      }
    }
    QVERIFY(zooms > 100);
  }

  void theZoomFollowsTheSpeedUnlessItIsFixed() {
    const Route route = routeThrough({{0, 0}, {600, 0}, {2400, 0}}, {10, 30});
    const Camera camera = buildCamera(route, project, {}).camera;
    QCOMPARE(camera.period().end, 120'000);
    QVERIFY(near(camera.at(50'000).pixelSize, 10.0 / 12, 1e-4) &&
            near(camera.at(70'000).pixelSize, 30.0 / 12, 1e-4));

    const RouteCamera fixed = buildCamera(route, project, {1280, 720, 12, 0, 3, true});
    QVERIFY(near(fixed.timeRate, 10, 1e-4));
    for (const Keyframe &keyframe : fixed.camera.keyframes())
      QVERIFY(keyframe.view.pixelSize == 3 && keyframe.view.rotation == 0);
  }

  void aNoisyStopNeitherTurnsNorShakesTheMap() {
    Random random(4);
    Route route{{}, true};
    for (int second = 0; second <= 240; ++second) {
      const double along = 10.0 * (std::min(second, 60) + std::max(0, second - 180));
      route.points.push_back(
          {placeAt({along + random.between(-3, 3), random.between(-3, 3)}), 0, double(second - second % 2)});
    }
    const Camera camera = buildCamera(route, project, {}).camera;
    for (const Keyframe &keyframe : camera.keyframes())
      QVERIFY2(near(keyframe.view.rotation, -90, 12), qPrintable(QString::number(keyframe.view.rotation)));
    QVERIFY(near(camera.at(70'000).rotation, camera.at(170'000).rotation, 1));
    QVERIFY(near(camera.at(120'000).centre.x, 600, 6) && near(camera.at(210'000).centre.x, 900, 10));
  }

  void routesWithNoLengthOrTimeAreRefused() {
    QVERIFY_EXCEPTION_THROWN(buildCamera(routeThrough({{5, 5}, {5, 5}}), project, {}), InvalidRoute);
    QVERIFY_EXCEPTION_THROWN(buildCamera({routeThrough({{0, 0}, {50, 0}}).points, true}, project, {}),
                             InvalidRoute);
  }

  void partsAreChainedInAnyOrderAndDirection() {
    std::vector<int> order{0, 1, 2, 3};
    const std::vector<RoutePart> parts{partThrough({{0, 0}, {100, 0}}), partThrough({{100, 50}, {100, 0}}),
                                       partThrough({{100, 50}, {300, 50}}),
                                       partThrough({{300, 50}, {300, 90}})};
    do {
      const ChainedRoute chained =
          chainParts({parts[order[0]], parts[order[1]], parts[order[2]], parts[order[3]]}, false);
      QVERIFY(chained.gaps.empty());
      // Parts that follow each other as listed keep that order.
      QCOMPARE(textOf(chained), std::is_sorted(order.rbegin(), order.rend())
                                    ? "300,90 300,50 100,50 100,0 0,0"
                                    : "0,0 100,0 100,50 300,50 300,90");
    } while (std::next_permutation(order.begin(), order.end()));
  }

  void loopsAreFollowedGapsBridgedAndForksNamed() {
    const RoutePart stem = partThrough({{0, 0}, {100, 0}});
    const RoutePart onward = partThrough({{100, 0}, {200, 0}});
    QCOMPARE(
        textOf(chainParts({onward, stem, partThrough({{100, 0}, {100, 40}, {60, 40}, {100, 0}})}, false)),
        "0,0 100,0 100,40 60,40 100,0 200,0");
    const ChainedRoute bridged = chainParts({partThrough({{230, 0}, {300, 0}}), stem, onward}, false);
    QCOMPARE(textOf(bridged), "0,0 100,0 200,0 230,0 300,0");
    QVERIFY(bridged.gaps.size() == 1 && near(bridged.gaps[0].metres, 30, 0.01));
    for (const double x : {100.0, 150.0}) {
      try {
        chainParts({stem, onward, partThrough({{x, 0}, {x, 80}})}, false);
        QFAIL("a fork was accepted");
      } catch (const InvalidRoute &error) {
        QVERIFY(error.fault == InvalidRoute::Fault::Forks && near(project(error.where).x, x, 0.01));
      }
    }
  }
};

QTEST_APPLESS_MAIN(CameraTest)
#include "camera_test.moc"
