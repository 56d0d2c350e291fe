#include "core/follow/follow_camera.h"
#include "core/follow/series.h"
#include "tests/support/following.h"
#include "tests/support/number_checks.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr Time kFilm = 15'000;

/// Checks a seeded race of each shape, and names the shape of the first that fails.
void forEachRace(int seeds, const std::function<void(const Race &)> &check) {
  for (const NamedRaceShape &named : raceShapes()) {
    forEachSeed(seeds, [&](int seed) { check(madeUpRace(seed, {.shape = named.shape})); });
    if (QTest::currentTestFailed()) {
      qWarning("The shape was “%s”.", named.name);
      return;
    }
  }
}

FollowedPoint goingStraight(Point from, Point to, Span followed, Time duration = kFilm) {
  return {.track = Track({{.time = 0, .position = from}, {.time = duration, .position = to}}),
          .times = {followed}};
}

/// Returns a few points that lie up to a thousand times farther apart than they move, and come and go at
/// random.
std::vector<FollowedPoint> scatteredPoints(Random &random, Time duration) {
  const double spread = std::pow(10, random.between(1, 5));
  std::vector<FollowedPoint> points(1 + random.below(5));
  for (FollowedPoint &point : points) {
    Point position{random.between(0, spread), random.between(0, spread)};
    std::vector<Fix> fixes;
    for (Time time = 0; time <= duration; time += 100 + random.below(3000)) {
      position = position + Point{random.between(-100, 100), random.between(-100, 100)};
      fixes.push_back({.time = time, .position = position});
    }
    const Time start = random.below(duration);
    point = {.track = Track(fixes),
             .times = {{start, std::min(duration, start + 1 + random.below(duration))}}};
  }
  return points;
}

std::vector<double> randomSeries(Random &random) {
  std::vector<double> values(2 + random.below(200));
  for (double &value : values)
    value = random.chance(0.05) ? random.between(0, 10) : random.unit();
  return values;
}

} // namespace

class FollowCameraTest : public QObject {
  Q_OBJECT

private slots:
  void aCeilingStaysAboveItsValuesAndBendsGently() {
    forEachSeed(200, [](int seed) {
      Random random(seed);
      const std::vector<double> values = randomSeries(random);
      const double slope = random.between(0.01, 1);
      const int radius = 1 + random.below(30);
      const std::vector<double> ceiling = smoothCeilingOf(values, slope, radius);
      VERIFY_THAT(std::ranges::max(ceiling), <, std::ranges::max(values) + 1e-9);
      for (std::size_t i = 0; i < values.size(); ++i)
        VERIFY_THAT(ceiling[i], >, values[i] - 1e-9);
      for (std::size_t i = 1; i + 1 < values.size(); ++i) {
        VERIFY_THAT(std::abs(ceiling[i] - ceiling[i - 1]), <, slope + 1e-9);
        VERIFY_THAT(std::abs(ceiling[i + 1] - 2 * ceiling[i] + ceiling[i - 1]), <, 2 * slope / radius + 1e-9);
      }
    });
  }

  void noNudgeImprovesASmoothPath() {
    forEachSeed(50, [](int seed) {
      Random random(seed);
      std::vector<PathSample> samples(2 + random.below(30));
      for (PathSample &sample : samples)
        sample = {.target = {random.between(-9, 9), random.between(-9, 9)},
                  .pull = random.between(0.1, 2),
                  .stiffness = random.between(0, 50)};
      const auto costOf = [&](const std::vector<Point> &path) {
        double cost = 0;
        for (std::size_t i = 0; i < path.size(); ++i) {
          cost += samples[i].pull * std::pow((path[i] - samples[i].target).length(), 2);
          if (i > 0 && i + 1 < path.size())
            cost += samples[i].stiffness * std::pow((path[i - 1] + path[i + 1] - path[i] * 2).length(), 2);
        }
        return cost;
      };
      const std::vector<Point> best = smoothPathAlong(samples);
      for (std::size_t i = 0; i < best.size(); ++i) {
        for (const double nudge : {-1e-3, 1e-3}) {
          std::vector<Point> other = best;
          other[i] = other[i] + Point{nudge, nudge / 2};
          VERIFY_THAT(costOf(other), >, costOf(best));
        }
      }
    });
  }

  void allRidersStayInViewAndFillItWithoutAJolt() {
    forEachRace(10, [](const Race &race) {
      const std::vector<FollowedPoint> riders = ridersUpToRank(race, kFilm);
      for (const auto &[width, height] : {std::pair(1280, 720), {720, 1280}}) {
        const Camera camera = followingCamera(riders, {.width = width, .height = height, .duration = kFilm});
        const Following found = followingOf(riders, camera);
        QCOMPARE(camera.period(), (Span{0, kFilm}));
        VERIFY_THAT(found.reach, <, 0.85);
        VERIFY_THAT(found.fill, >, 0.5);
        VERIFY_THAT(found.jolt, <, 2);
      }
    });
  }

  void theLeadersStayInViewWhenTheLeadChanges() {
    forEachRace(5, [](const Race &race) {
      for (const int worstRank : {1, 3}) {
        const std::vector<FollowedPoint> leaders = ridersUpToRank(race, kFilm, worstRank);
        const Following found = followingOf(leaders, followingCamera(leaders, {.duration = kFilm}));
        VERIFY_THAT(found.reach, <, 0.85);
        VERIFY_THAT(found.jolt, <, 2);
      }
    });
  }

  void pointsThatComeAndGoFarApartCauseNoJolt() {
    forEachSeed(150, [](int seed) {
      Random random(seed);
      const Time duration = 1 + random.below(random.chance(0.1) ? 200 : 30'000);
      const std::vector<FollowedPoint> points = scatteredPoints(random, duration);
      const Camera camera =
          followingCamera(points, {.duration = duration,
                                   .northUp = random.chance(0.7),
                                   .steady = random.chance(0.5) ? 1 : random.between(0, 5)});
      const Following found = followingOf(points, camera);
      VERIFY_THAT(found.reach, <, 0.9);
      VERIFY_THAT(found.jolt, <, 2);
    });
  }

  void theCameraZoomsOutBeforeAFarPointJoins() {
    const std::vector points{goingStraight({0, 0}, {300, 0}, {0, kFilm}),
                             goingStraight({0, 50}, {300, 50}, {0, kFilm}),
                             goingStraight({0, 400}, {300, 400}, {10'000, kFilm})};
    const Camera camera = followingCamera(points, {.duration = kFilm});
    VERIFY_THAT(camera.at(9000).pixelSize, >, 3 * camera.at(1000).pixelSize);
    VERIFY_THAT(50 / camera.at(1000).pixelSize, >, 360);
  }

  void whileNobodyIsFollowedTheCameraWaitsWhereTheNextWillBe() {
    const FollowedPoint point = goingStraight({0, 0}, {1500, 0}, {5000, 10'000});
    const Camera camera = followingCamera({point}, {.duration = kFilm});
    VERIFY_NEAR(camera.at(0).toScreen({500, 0}).length(), 0, 2);
    VERIFY_NEAR(camera.at(kFilm).toScreen({1000, 0}).length(), 0, 2);
  }

  void aSinglePointCrossesTheViewInAQuarterOfTheFilm() {
    const Camera camera =
        followingCamera({goingStraight({0, 0}, {0, 2880}, {0, kFilm})}, {.duration = kFilm});
    const auto [finest, coarsest] = rangeOf(camera, camera.period(), &View::pixelSize);
    VERIFY_NEAR(finest, 1, 1e-6);
    VERIFY_NEAR(coarsest, 1, 1e-6);
    VERIFY_NEAR(camera.at(5000).centre.y, 960, 0.5);
  }

  void aPointThatStandsGetsAStillView() {
    const Camera camera =
        followingCamera({goingStraight({7, 9}, {7, 9}, {0, kFilm})}, {.duration = kFilm, .metre = 3});
    VERIFY_NEAR(camera.at(4000).pixelSize, 3, 1e-6);
    VERIFY_NEAR(camera.at(4000).toScreen({7, 9}).length(), 0, 1e-3);
  }

  void ridersKeepClearOfCoversAndOfTheSafeArea() {
    const std::vector<Box> covers{{.left = -640, .bottom = 240, .width = 700, .height = 120},
                                  {.left = 380, .bottom = -360, .width = 260, .height = 500}};
    forEachRace(3, [&](const Race &race) {
      const std::vector<FollowedPoint> riders = ridersUpToRank(race, kFilm);
      const Camera camera = followingCamera(riders, {.duration = kFilm, .safeArea = 0.15, .covers = covers});
      for (const Box &bounds : screenBoundsOf(riders, camera)) {
        QVERIFY(!bounds.overlaps(covers[0]));
        QVERIFY(!bounds.overlaps(covers[1]));
      }
      VERIFY_THAT(followingOf(riders, camera).reach, <, 0.7);
      VERIFY_THAT(followingOf(riders, camera).jolt, <, 2);
    });
  }

  void theHeadingIsUpIfNorthIsNot() {
    const std::vector points{goingStraight({0, 0}, {900, 0}, {0, kFilm}),
                             goingStraight({80, 9}, {980, 9}, {0, kFilm})};
    const View view = followingCamera(points, {.duration = kFilm, .northUp = false}).at(6000);
    const Point ahead = view.toScreen(view.centre + Point{view.pixelSize, 0});
    VERIFY_NEAR(ahead.y, 1, 1e-6);
    forEachRace(3, [](const Race &race) {
      const std::vector<FollowedPoint> riders = ridersUpToRank(race, kFilm);
      const Following found =
          followingOf(riders, followingCamera(riders, {.duration = kFilm, .northUp = false}));
      VERIFY_THAT(found.reach, <, 0.85);
      VERIFY_THAT(found.jolt, <, 2);
    });
  }

  void aSteadierCameraJoltsLess() {
    const std::vector<FollowedPoint> riders =
        ridersUpToRank(madeUpRace(1, {.shape = RaceShape::Hairpins}), kFilm);
    const auto joltWith = [&](double steady) {
      return followingOf(riders, followingCamera(riders, {.duration = kFilm, .steady = steady})).jolt;
    };
    VERIFY_THAT(joltWith(4), <, joltWith(0) / 2);
  }

  void atAFixedZoomTheCameraStaysWithThePackAndTellsWhenOneIsLost() {
    std::vector<FollowedPoint> points{goingStraight({0, 0}, {3000, 0}, {0, kFilm}),
                                      goingStraight({0, 40}, {3000, 40}, {0, kFilm})};
    const FollowOptions options{.duration = kFilm, .pixelSize = 1};
    QVERIFY(whenAnyIsLost(points, followingCamera(points, options)).empty());
    const std::vector<FollowedPoint> pack = points;
    points.push_back(goingStraight({0, 20}, {0, 20}, {0, kFilm}));
    const Camera camera = followingCamera(points, options);
    QCOMPARE(rangeOf(camera, camera.period(), &View::pixelSize), std::pair(1.0, 1.0));
    QVERIFY(whenAnyIsLost(pack, camera).empty());
    const SpanSet lost = whenAnyIsLost(points, camera);
    QCOMPARE(int(lost.size()), 1);
    VERIFY_THAT(lost.front().start, >, 4000);
    QCOMPARE(lost.front().end, kFilm);
    VERIFY_THAT(followingOf(points, camera).jolt, <, 2);
  }

  void atAFixedZoomAFarNewLeaderIsReachedWithoutAJolt() {
    const std::vector points{goingStraight({0, 0}, {0, 900}, {0, 7000}),
                             goingStraight({4000, 0}, {4000, 900}, {7000, kFilm})};
    const Camera camera = followingCamera(points, {.duration = kFilm, .pixelSize = 1});
    VERIFY_THAT(followingOf(points, camera).jolt, <, 2);
    VERIFY_THAT(lengthOf(whenAnyIsLost(points, camera)), <, 4000);
  }

  void aFilmOfHoursIsFollowedToo() {
    constexpr Time kThreeHours = 10'800'000;
    const std::vector<FollowedPoint> riders = ridersUpToRank(madeUpRace(2, {.riders = 4}), kThreeHours);
    const Following found = followingOf(riders, followingCamera(riders, {.duration = kThreeHours}));
    VERIFY_THAT(found.reach, <, 0.85);
    VERIFY_THAT(found.fill, >, 0.5);
  }
};

QTEST_APPLESS_MAIN(FollowCameraTest)
#include "follow_camera_test.moc"
