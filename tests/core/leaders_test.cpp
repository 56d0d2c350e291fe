#include "core/leaders/float_instant.h"
#include "tests/support/leader_figures.h"
#include "tests/support/number_checks.h"
#include "tests/support/races.h"
#include "tests/support/scenes.h"

using namespace tl;
using namespace tl::test;

namespace {

constexpr Point kSizeOfName{70, 22};
constexpr Point kRestOfName{38, 14};
constexpr Time kLengthOfRace = 6000;

FloatingName nameOn(Track anchor) {
  return {.anchor = std::move(anchor), .size = kSizeOfName, .rest = kRestOfName, .longestLeader = 150};
}

Track straightTrack(Point from, Point to, Time duration = 10'000) {
  return Track({{.time = 0, .position = from}, {.time = duration, .position = to}});
}

/// The film shows 48 seconds of the race, and the camera follows the first rider.
std::pair<std::vector<FloatingName>, Camera> filmOfRace(int seed, int riders) {
  std::vector<FloatingName> names;
  for (const Rider &rider : madeUpRace(seed, {.riders = riders, .seconds = 48})) {
    std::vector<Fix> fixes;
    fixes.reserve(rider.fixes.size());
    for (const RaceFix &fix : rider.fixes)
      fixes.push_back({.time = Time(fix.seconds / 48 * kLengthOfRace), .position = fix.position});
    names.push_back(nameOn(Track(fixes)));
  }
  std::vector<Keyframe> keyframes;
  for (const Fix &fix : names.front().anchor.fixes())
    keyframes.push_back({.time = fix.time, .view = {.centre = fix.position, .pixelSize = 0.8}});
  return {names, Camera(keyframes, 1280, 900)};
}

std::vector<OffsetTrack> pathsOf(const std::vector<FloatingName> &names, const Camera &camera,
                                 const std::vector<Box> &screenAreas = {}, const Control &control = {}) {
  std::vector<OffsetTrack> paths;
  for (const auto &path :
       floatNames(names, camera, {.frame = camera.frame(), .screenAreas = screenAreas}, control)) {
    if (path)
      paths.push_back(*path);
  }
  return paths;
}

LabelOnScreen floatingAt(Time time, const FloatingName &name, const OffsetTrack &path, const Camera &camera) {
  const Point anchor = camera.at(double(time)).toScreen(name.anchor.at(time));
  return {.anchor = anchor, .box = Box::around(anchor + path.at(time), name.size)};
}

Footprint farLabelAt(Point anchor, double longestLeader) {
  return withFarPlaces(fixedLabel(anchor, Box()), {.size = {50, 16}, .longestLeader = longestLeader})
      .value_or(Footprint());
}

} // namespace

/// Names that float beside moving points, and the places of still labels at the end of a leader.
class LeadersTest : public QObject {
  Q_OBJECT

private slots:
  void aNameAloneRestsAtItsOwnPlace() {
    const OffsetTrack path =
        pathsOf({nameOn(straightTrack({-100, 0}, {100, 50}))}, stillCamera(800, 400)).at(0);
    for (const Fix &offset : path.fixes())
      VERIFY_THAT((offset.position - kRestOfName).length(), <, 0.3);
    VERIFY_THAT(path.fixes().size(), <, 10);
  }

  void namesStepAsideEarlyWhereTheirPointsMeet() {
    const std::vector names{nameOn(straightTrack({-250, 0}, {250, 0})),
                            nameOn(straightTrack({250, 0}, {-250, 0}))};
    const Camera camera = stillCamera(800, 400);
    const std::vector<OffsetTrack> paths = pathsOf(names, camera);
    for (Time time = 0; time < 10'000; time += 10) {
      QVERIFY(!floatingAt(time, names[0], paths[0], camera)
                   .box.overlaps(floatingAt(time, names[1], paths[1], camera).box));
      for (const OffsetTrack &path : paths)
        VERIFY_THAT((path.at(time + 10) - path.at(time)).length() * 100, <, 50);
    }
  }

  void theNamesOfAPackNeverOverlap() {
    forEachSeed(3, [](int seed) {
      const auto [names, camera] = filmOfRace(seed, 10);
      const std::vector<OffsetTrack> paths = pathsOf(names, camera);
      QCOMPARE(paths.size(), names.size());
      LeaderFaults faults;
      constexpr Time kStep = 20;
      for (Time time = 0; time < kLengthOfRace; time += kStep) {
        std::vector<LabelOnScreen> picture;
        picture.reserve(names.size());
        for (std::size_t name = 0; name < names.size(); ++name)
          picture.push_back(floatingAt(time, names[name], paths[name], camera));
        faults.addPicture(picture);
      }
      QCOMPARE(faults.overlaps, 0);
      VERIFY_THAT(double(faults.crossings) * kStep / kLengthOfRace, <, 0.75);
    });
  }

  void noLeaderIsLongerThanItsLimit() {
    auto [names, camera] = filmOfRace(4, 10);
    for (FloatingName &name : names)
      name.longestLeader = 12;
    const std::vector<OffsetTrack> paths = pathsOf(names, camera);
    QVERIFY(!paths.empty());
    for (const OffsetTrack &path : paths) {
      for (const Fix &offset : path.fixes())
        VERIFY_THAT(endOfLeader(Box::around(offset.position, kSizeOfName)).length(), <=, 12);
    }
  }

  void aNameKeepsClearOfTheEdgeAndOfATitle() {
    const std::vector names{nameOn(straightTrack({-200, 80}, {395, 80}))};
    const Camera camera = stillCamera(800, 400);
    const Box title{.left = -100, .bottom = 90, .width = 200, .height = 110};
    const OffsetTrack path = pathsOf(names, camera, {title}).at(0);
    for (Time time = 0; time <= 10'000; time += 10) {
      const Box box = floatingAt(time, names[0], path, camera).box;
      QVERIFY(camera.frame().contains(box));
      QVERIFY(!box.overlaps(title));
    }
  }

  void aNameKeepsOffTheWayOfItsTail() {
    FloatingName name = nameOn(straightTrack({0, -180}, {0, 180}));
    name.rest = {0, 20};
    name.keepsOffWay = true;
    const Point offset = pathsOf({name}, stillCamera(800, 600)).at(0).at(5000);
    VERIFY_THAT(std::abs(offset.x), >, kSizeOfName.x / 2);
  }

  void aNameLeavesTheViewWithItsPoint() {
    const std::vector names{nameOn(straightTrack({0, 0}, {1000, 0}))};
    const Camera camera = stillCamera(800, 400);
    QVERIFY(!camera.frame().overlaps(floatingAt(5200, names[0], pathsOf(names, camera).at(0), camera).box));
  }

  void onlyTheHeavierNamesFloatInACrowdThatHasNoRoomForAll() {
    std::vector<FloatingName> names(100, nameOn(straightTrack({0, 0}, {5, 0}, 400)));
    names.back().weight = 2;
    const Camera camera = cameraBetween({}, {}, 400, 800, 600);
    const auto paths = floatNames(names, camera, {.frame = camera.frame()}, {});
    QVERIFY(paths.back().has_value());
    QVERIFY(!paths[98].has_value());
  }

  void thePathsAreTheSameOnAnyNumberOfThreads() {
    // The film is so long that its instants are shared out.
    const Time duration = 300'000;
    const std::vector names{nameOn(straightTrack({-20, 0}, {20, 0}, duration)),
                            nameOn(straightTrack({20, 3}, {-20, 3}, duration))};
    const Camera camera = cameraBetween({}, {}, duration, 800, 400);
    Control one;
    one.threads = 1;
    Control three;
    three.threads = 3;
    const OffsetTrack first = pathsOf(names, camera, {}, one).at(1);
    const OffsetTrack second = pathsOf(names, camera, {}, three).at(1);
    for (Time time = 0; time < duration; time += 1000)
      QCOMPARE((first.at(time) - second.at(time)).length(), 0.0);
  }

  void floatingCanBeCancelled() {
    const auto [names, camera] = filmOfRace(1, 5);
    Control control;
    control.isCancelled = [calls = 0]() mutable { return ++calls > 20; };
    bool wasCancelled = false;
    try {
      pathsOf(names, camera, {}, control);
    } catch (const Cancelled &) {
      wasCancelled = true;
    }
    QVERIFY(wasCancelled);
  }

  void theSlopesAreTheGradientOfTheCost() {
    forEachSeed(200, [](int seed) {
      Random random(seed);
      const auto within = [&](double reach) {
        return Point{random.between(-reach, reach), random.between(-reach, reach)};
      };
      FloatingName name = nameOn(Track());
      name.longestLeader = 40;
      FloatInstant instant(Box::around({}, {200, 150}), {Box::around({40, 40}, {50, 20})});
      std::vector<Point> offsets;
      for (std::size_t slot = 1; slot < 8; slot += 2) {
        instant.add({.name = &name,
                     .anchor = within(40),
                     .slot = slot,
                     .anchorBefore = within(40),
                     .way = within(0.7)});
        offsets.insert(offsets.end(), {within(80), within(80)});
      }
      const FloatPrices prices{.overlap = 3,
                               .coveredPoint = 2,
                               .leaderLength = 0.1,
                               .awayFromRest = 1,
                               .crossing = 500,
                               .struckName = 1,
                               .onWay = 1};
      std::vector<FloatSlope> slopes(offsets.size());
      instant.cost(offsets, prices, slopes);
      for (std::size_t slot = 0; slot < offsets.size(); ++slot) {
        const Point step = within(1e-5);
        const auto costAt = [&](Point offset) {
          std::vector<Point> moved = offsets;
          moved[slot] = offset;
          std::vector<FloatSlope> unused(offsets.size());
          return instant.cost(moved, prices, unused);
        };
        const Point slope = slot % 2 == 1 ? slopes[slot].now : slopes[slot + 1].before;
        VERIFY_NEAR(costAt(offsets[slot] + step) - costAt(offsets[slot] - step), 2 * dot(slope, step), 1e-7);
      }
    });
  }

  void theBoxOfAFloatingNameIsTrackedUnderATurningZoom() {
    const Track anchor = straightTrack({-300, 20}, {200, 90}, 4000);
    const OffsetTrack offsets({{.time = 500, .position = {150, 0}}, {.time = 3000, .position = {-40, 120}}});
    const Camera camera({{.time = 0},
                         {.time = 1700, .view = {.rotation = 200, .pixelSize = 6}},
                         {.time = 4000, .view = {.rotation = -30}}},
                        800, 600);
    const Track box = trackOfFloatingBox(anchor, offsets, camera, camera.period());
    for (Time time = 0; time <= 4000; ++time) {
      const View view = camera.at(double(time));
      VERIFY_THAT((view.toScreen(box.at(time)) - view.toScreen(anchor.at(time)) - offsets.at(time)).length(),
                  <, kErrorOfFloatingBox);
    }
  }

  void aNearerPlaceIsWorthMore() {
    const Footprint label = farLabelAt({}, 48);
    const Instance instance = instanceUnder(stillCamera(800, 600), {label});
    QCOMPARE(instance.size(), 24);
    for (const Presence &presence : instance.presences()) {
      const double leader = endOfLeader(label.places[presence.place].box).length();
      VERIFY_THAT(leader, <, 48.001);
      VERIFY_NEAR(presence.weight, 0.8 - 0.2 * leader / 48, 1e-6);
    }
  }

  void aLeaderIsInConflictWithAllThatItCrosses() {
    forEachSeed(12, [](int seed) {
      Random random(seed);
      const std::vector labels{farLabelAt({}, random.between(20, 90)),
                               farLabelAt({random.between(-90, 90), random.between(-60, 60)}, 40)};
      const Camera camera = cameraBetween(
          {}, {.rotation = random.between(-200, 200), .pixelSize = random.between(0.6, 3)}, 2000, 2000, 2000);
      const Instance instance = instanceUnder(camera, labels);
      int crossed = 0;
      for (const Place &first : labels[0].places) {
        for (const Place &second : labels[1].places) {
          const SpanSet inConflict = whenInConflict(instance, {.label = 0, .place = first.number},
                                                    {.label = 1, .place = second.number});
          for (Time time = 50; time < 2000; time += 400) {
            const Point other = camera.at(double(time)).toScreen(labels[1].anchor.at(0));
            LeaderFaults faults;
            faults.addPicture(
                {{.anchor = {}, .box = first.box}, {.anchor = other, .box = second.box.moved(other)}});
            crossed += faults.crossings + faults.struckLabels;
            if (faults.overlaps + faults.crossings + faults.struckLabels > 0)
              QVERIFY(holdsAt(inConflict, time));
          }
        }
      }
      VERIFY_THAT(crossed, >, 0);
    });
  }

  void twoPointsOnOneSpotCanBothHaveALeader() {
    const Instance instance = instanceUnder(stillCamera(800, 600), {farLabelAt({}, 30), farLabelAt({}, 30)});
    QCOMPARE(whenInConflict(instance, {.label = 0, .place = 0}, {.label = 1, .place = 1}), SpanSet());
  }

  void aLeaderNeverPointsUnderACover() {
    const InstanceOptions options{.surroundings = {.covers = {Box::around({}, {20, 20})}}};
    QCOMPARE(instanceUnder(stillCamera(800, 600), {farLabelAt({}, 60)}, options).size(), 0);
  }
};

QTEST_APPLESS_MAIN(LeadersTest)
#include "leaders_test.moc"
