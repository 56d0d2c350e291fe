#include "core/solvers/solve.h"
#include "tests/support/brute_force.h"
#include "tests/support/number_checks.h"
#include "tests/support/scenes.h"

#include <map>

using namespace tl;
using namespace tl::test;

namespace {

Solution solveWith(const Instance &instance, const Rules &rules, Solver solver) {
  return solve(instance, {.rules = rules, .solver = solver, .timeLimit = 1000, .workerPath = TL_WORKER},
               {.isCancelled = {}, .onProgress = {}, .threads = 1});
}

/// Calls `check(instance, rules, optimum)` for random instances that are small enough to be solved by brute
/// force.
void forTinyInstances(int count, const std::function<void(const Instance &, const Rules &, double)> &check) {
  forEachSeed(std::max(count, qEnvironmentVariableIntValue("TL_SEEDS")), [&](int seed) {
    Random random(seed);
    const Instance instance = randomInstanceWithPlaces(random, {.labels = 3,
                                                                .seconds = 7,
                                                                .conflicts = 8 + random.below(12),
                                                                .withPinsAndObstacles = random.chance(0.4)});
    const Rules rules = randomRules(seed, random);
    // Pins that could keep within k only by their choice of places are refused, so those cases are left out.
    const auto pins = std::ranges::count(instance.visits(), true, &Instance::Visit::pinned);
    if (rules.maxActive == 0 || pins <= rules.maxActive)
      check(instance, rules, BruteForceWithPlaces(instance, rules).optimum());
  });
}

/// Returns eight boxes around the origin, at a distance from it.
std::vector<Box> ringAround(Point size, double distance) {
  std::vector<Box> boxes;
  for (const Point side : {Point{1, 1}, {0, 1}, {1, 0}, {-1, 1}, {1, -1}, {-1, 0}, {0, -1}, {-1, -1}}) {
    const Point nearestPoint = side * (distance / side.length());
    boxes.push_back(Box::around(nearestPoint + Point{side.x * size.x, side.y * size.y} * 0.5, size));
  }
  return boxes;
}

/// Returns a camera that pans, turns and zooms, by turns and at once.
Camera randomDrive(Random &random) {
  std::vector<Keyframe> keyframes{Keyframe()};
  while (keyframes.size() < 7) {
    Keyframe next = keyframes.back();
    next.time += 100 + random.below(900);
    next.view.centre = next.view.centre + Point{random.between(-60, 60), random.between(-60, 60)};
    if (random.chance(0.5))
      next.view.rotation += random.between(-100, 100);
    if (random.chance(0.3))
      next.view.pixelSize = random.between(0.6, 1.6);
    keyframes.push_back(next);
  }
  return {keyframes, 300, 200};
}

/// Most of the labels have eight places, and some have one. Some of them move.
std::vector<Footprint> randomLabels(Random &random, int count) {
  const auto somewhere = [&] { return Point{random.between(-170, 170), random.between(-130, 130)}; };
  std::vector<Footprint> labels(count);
  for (Footprint &label : labels) {
    const Track anchor = random.chance(0.25) ? Track({{.time = 0, .position = somewhere()},
                                                      {.time = 1500, .position = somewhere()},
                                                      {.time = 2600, .position = somewhere()}})
                                             : Track(somewhere());
    const double distance = random.chance(0.5) ? 0 : 4;
    std::vector<Box> boxes = ringAround({random.between(20, 70), random.between(10, 18)}, distance);
    boxes.resize(random.chance(0.2) ? 1 : 8);
    label = labelWithPlaces(anchor, boxes);
  }
  return labels;
}

/// Returns how many pixels two boxes reach into each other. It is negative if they are apart.
double depthOf(const Box &a, const Box &b) {
  return std::min({a.right() - b.left, b.right() - a.left, a.top() - b.bottom, b.top() - a.bottom});
}

/// An overlap at the start of a millisecond must be found. One that is found must occur within that
/// millisecond, in which no box here moves by 6 pixels.
bool agreesWithDepth(bool isFound, double depth) {
  return isFound ? depth > -6 : depth < 1e-5;
}

/// Compares an instance with what is on the screen at single moments.
class MomentChecker {
public:
  MomentChecker(const Camera &camera, const std::vector<Footprint> &labels)
      : mCamera(camera), mLabels(labels),
        mInstance(instanceUnder(camera, labels, {.surroundings = {.screenAreas = {kScreenArea}}})) {
    for (int conflict = 0; conflict < int(mInstance.conflicts().size()); ++conflict) {
      mInstance.forEachOverlap(
          conflict, [&](int a, int b, Span span) { mConflicts[std::minmax(a, b)].push_back(span); });
    }
  }

  void check(Time time) {
    mBoxOfPresence.clear();
    for (int label = 0; label < int(mLabels.size()); ++label) {
      for (const Place &place : mLabels[label].places)
        checkPlace(label, place, time);
    }
    for (const auto &[a, firstBox] : mBoxOfPresence) {
      for (const auto &[b, secondBox] : mBoxOfPresence) {
        if (mInstance.presences()[a].label >= mInstance.presences()[b].label)
          continue;
        const double depth = depthOf(firstBox, secondBox);
        QVERIFY(agreesWithDepth(isInConflict(a, b, time), depth));
        if (depth > 0)
          ++mOverlapsSeen;
      }
    }
  }

  int overlapsSeen() const { return mOverlapsSeen; }

private:
  static constexpr Box kScreenArea{.left = -40, .bottom = -20, .width = 30, .height = 50};

  void checkPlace(int label, const Place &place, Time time) {
    const Point anchor = mCamera.at(double(time)).toScreen(mLabels[label].anchor.at(time));
    const Box box = place.box.moved(anchor);
    std::span<const int> presences;
    if (label < mInstance.labelCount())
      presences = mInstance.presencesOf(label, {time, time + 1}, place.number);
    QVERIFY(agreesWithDepth(!presences.empty(), depthOf(box, mCamera.frame())));
    if (presences.empty())
      return;
    const int presence = presences.front();
    mBoxOfPresence[presence] = box;

    const auto depthInView = [&](Point point) { return depthOf(Box::around(point, {}), mCamera.frame()); };
    const bool earns = !holdsAt(mInstance.presences()[presence].idle, time);
    QVERIFY(agreesWithDepth(earns, std::min(depthInView(anchor), depthInView(box.centre()))));
    const bool isObstructed = std::ranges::any_of(
        mInstance.obstructionsOf(presence), [&](const Obstruction &one) { return one.span.contains(time); });
    QVERIFY(agreesWithDepth(isObstructed, depthOf(box, kScreenArea)));
  }

  bool isInConflict(int a, int b, Time time) const {
    const auto found = mConflicts.find(std::minmax(a, b));
    return found != mConflicts.end() &&
           std::ranges::any_of(found->second, [&](Span span) { return span.contains(time); });
  }

  const Camera &mCamera;
  const std::vector<Footprint> &mLabels;
  Instance mInstance;
  std::map<std::pair<int, int>, std::vector<Span>> mConflicts; ///< The key is a pair of presences.
  std::map<int, Box> mBoxOfPresence;
  int mOverlapsSeen = 0;
};

} // namespace

/// Labels that choose among several places, and that may return: their events, and their schedules.
class PlacesTest : public QObject {
  Q_OBJECT

private slots:
  void theEventsOfEveryPlaceAgreeWithSampling() {
    int overlapsSeen = 0;
    forEachSeed(25, [&](int seed) {
      Random random(seed);
      const Camera camera = randomDrive(random);
      const std::vector<Footprint> labels = randomLabels(random, 9);
      MomentChecker checker(camera, labels);
      for (Time time = random.below(23); time < camera.period().end && !QTest::currentTestFailed();
           time += 23)
        checker.check(time);
      overlapsSeen += checker.overlapsSeen();
    });
    VERIFY_THAT(overlapsSeen, >, 10'000);
  }

  void eachPairOfPlacesHasTheMillisecondsThatItWouldHaveAlone() {
    forEachSeed(10, [](int seed) {
      Random random(seed);
      const Camera camera = randomDrive(random);
      const std::vector<Footprint> labels = randomLabels(random, 8);
      const Instance together = instanceUnder(camera, labels);
      for (int place = 0; place < 8; ++place) {
        const auto placeOf = [&](int label) {
          return PlaceOfLabel{.label = label, .place = labels[label].places.size() == 1 ? 0 : place};
        };
        std::vector<Footprint> fixed(labels.size());
        for (int label = 0; label < int(labels.size()); ++label)
          fixed[label] = fixedLabel(labels[label].anchor, labels[label].places[placeOf(label).place].box);
        const Instance alone = instanceUnder(camera, fixed);
        for (const Conflict &conflict : alone.conflicts()) {
          const SpanSet spans = whenInConflict(together, placeOf(alone.visits()[conflict.a].label),
                                               placeOf(alone.visits()[conflict.b].label));
          QCOMPARE(std::ranges::count(spans, conflict.span), 1);
        }
      }
    });
  }

  void exactEqualsBruteForceAndEverySolverIsValid() {
    int missed = 0;
    forTinyInstances(160, [&](const Instance &instance, const Rules &rules, double optimum) {
      const Solution exact = solveWith(instance, rules, Solver::Exact);
      QVERIFY(exact.optimal);
      QCOMPARE(exact.totalWeight, optimum);
      if (solveWith(instance, rules, Solver::Annealing).totalWeight < optimum)
        ++missed;
      VERIFY_THAT(solveWith(instance, rules, Solver::Automatic).upperBound.value_or(NAN), >=, optimum);
      // The paper's heuristics know neither returns nor places. Only a pin is given another place beforehand.
      for (const Solver solver : {Solver::Greedy, Solver::IntGraph}) {
        const Solution paper = solveWith(instance, rules, solver);
        QCOMPARE(summaryOf(instance, paper.showings, {}).returns, 0);
        for (const Showing &showing : paper.showings) {
          const Presence &presence = instance.presences()[showing.presence];
          if (!presence.pinned)
            QCOMPARE(presence.place, 0);
        }
      }
    });
    const int mostMissed = 3 + qEnvironmentVariableIntValue("TL_SEEDS") / 50;
    VERIFY_THAT(missed, <=, mostMissed);
  }

  void aLabelReturnsWhenItsPauseIsOverIfThatPays() {
    // The second label is heavy, and blocks the only place of the first for one second.
    const Instance instance(
        {{.label = 0, .span = {0, 20'000}, .weight = 1}, {.label = 1, .span = {0, 20'000}, .weight = 9}},
        {{.labelA = 0, .labelB = 1, .span = {8000, 9000}}});
    const auto withReturnAt = [](Time start) {
      return Showings{{.presence = 0, .span = {0, 8000}},
                      {.presence = 0, .span = {start, 20'000}},
                      {.presence = 1, .span = {0, 20'000}}};
    };
    const Rules rules{.returnAfter = 2000, .returnCost = 1000};
    const Solution solution = solveWith(instance, rules, Solver::Exact);
    QCOMPARE(solution.showings, withReturnAt(10'000));
    QCOMPARE(solution.totalWeight, 180.0 + 18 - 1);
    QCOMPARE(causesOf(instance, solution.showings, rules)[1].start.kind, Cause::Kind::Pause);
    const Rules withCostlyReturns{.returnAfter = 2000, .returnCost = 8000};
    QCOMPARE(solveWith(instance, withCostlyReturns, Solver::Exact).showings.size(), 2U);

    QCOMPARE(violationsOf(instance, withReturnAt(9000), rules).at(0).kind, Violation::Kind::HiddenTooBriefly);
    QCOMPARE(violationsOf(instance, withReturnAt(11'000), rules).at(0).kind,
             Violation::Kind::StartWithoutCause);
    QCOMPARE(violationsOf(instance, withReturnAt(9000), Rules()).at(0).kind, Violation::Kind::SecondActivity);
  }

  void aStreetsNameGoesFromOneLabelToTheNextOnlyAfterThePause() {
    const Instance instance({{.label = 0, .span = {0, 10'000}, .weight = 1, .street = 7},
                             {.label = 1, .span = {6000, 20'000}, .weight = 0.5, .street = 7}},
                            {{.labelA = 0, .labelB = 1, .span = {6000, 10'000}}});
    const Rules withPause{.returnAfter = 2000};
    const Showings atOnce{{.presence = 0, .span = {0, 10'000}}, {.presence = 1, .span = {10'000, 20'000}}};
    const Showings afterPause{{.presence = 0, .span = {0, 10'000}},
                              {.presence = 1, .span = {12'000, 20'000}}};
    for (const Solver solver : {Solver::Exact, Solver::Annealing}) {
      QCOMPARE(solveWith(instance, Rules(), solver).showings, atOnce);
      QCOMPARE(solveWith(instance, withPause, solver).showings, afterPause);
    }
    QCOMPARE(violationsOf(instance, atOnce, withPause).at(0).kind, Violation::Kind::HiddenTooBriefly);
  }

  void ofEqualPlacesThePreferredIsTakenAndPinsKeepApart() {
    enum Role { Alone, BesideSymbol, Pin, OtherPin };
    const std::vector<Box> ring = ringAround({60, 14}, 2);
    std::vector<Footprint> labels;
    for (const Point anchor : {Point{0, 0}, {-120, 0}, {0, -100}, {5, -100}})
      labels.push_back(labelWithPlaces(Track(anchor), ring));
    labels[Pin].pinned = true;
    labels[OtherPin].pinned = true;
    const MapSymbol underFirstPlace{.anchor = Track(Point{-80, 12}), .box = Box().grown(3)};
    const Instance instance =
        instanceUnder(stillCamera(400, 300), labels, {.surroundings = {.symbols = {underFirstPlace}}});
    for (const Solver solver : {Solver::Automatic, Solver::Exact, Solver::Annealing}) {
      const Showings showings = solveWith(instance, Rules(), solver).showings;
      QCOMPARE(showings.size(), labels.size());
      const auto placeOf = [&](Role label) { return instance.presences()[showings[label].presence].place; };
      const auto boxOf = [&](Role label) { return ring[placeOf(label)].moved(labels[label].anchor.at(0)); };
      QCOMPARE(placeOf(Alone), 0);
      QCOMPARE(placeOf(BesideSymbol), 1);
      QVERIFY(!boxOf(Pin).overlaps(boxOf(OtherPin)));
    }
  }

  void aSymbolCountsOnceAndOnlyWhereAndWhileItIsDrawn() {
    const Camera camera = cameraBetween(View(), {.centre = {8, 0}}, 8000, 600, 400);
    const Footprint label =
        labelWithPlaces(Track(), {Box::around({30, 0}, {40, 20}), Box::around({-30, 0}, {40, 20})});
    // This returns by how many thousandths the place on the right is worth less than that on the left.
    const auto lossOnTheRight = [&](const std::vector<MapSymbol> &symbols) {
      const Instance instance = instanceUnder(camera, {label}, {.surroundings = {.symbols = symbols}});
      return std::lround(1000 * (1 - instance.presences().at(0).weight / instance.presences().at(1).weight));
    };
    const Box dot = Box().grown(3);
    const MapSymbol right{.anchor = Track(Point{30, 0}), .box = dot};
    const MapSymbol left{.anchor = Track(Point{-30, 0}), .box = dot};
    QCOMPARE(lossOnTheRight({right}), 50);
    QCOMPARE(lossOnTheRight(std::vector(100, right)), 50);
    QCOMPARE(lossOnTheRight({right, right, left, right}), 0);
    QCOMPARE(lossOnTheRight({{.anchor = right.anchor, .box = dot, .lifetime = {{0, 4000}}}}), 25);
    QCOMPARE(lossOnTheRight({{.anchor = right.anchor, .box = dot, .minPixelSize = 2}}), 0);
    const Track arrivingHalfway({{.time = 0, .position = {30, 200}},
                                 {.time = 3900, .position = {30, 200}},
                                 {.time = 4100, .position = {30, 0}}});
    QCOMPARE(lossOnTheRight({{.anchor = arrivingHalfway, .box = dot}}), 25);
  }
};

QTEST_APPLESS_MAIN(PlacesTest)
#include "places_test.moc"
