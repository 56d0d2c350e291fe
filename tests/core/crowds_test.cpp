#include "core/run/limits.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/solve.h"
#include "core/solvers/strategies/choose_strategy.h"
#include "tests/support/negotiating.h"
#include "tests/support/number_checks.h"
#include "tests/support/random_instance.h"
#include "tests/support/scenes.h"

#include <numbers>

using namespace tl;
using namespace tl::test;

namespace {

const Camera kDrive({{.time = 0, .view = {.centre = {-100, 0}}},
                     {.time = 6000, .view = {.centre = {0, 0}, .rotation = 60}},
                     {.time = 12'000, .view = {.centre = {100, 0}, .rotation = 20, .pixelSize = 1.3}}},
                    400, 300);
const Camera kStill = stillCamera(400, 300);
const Rules kWithReturns{.returnAfter = 2000};

struct CrowdShape {
  int labels = 0;
  int places = 1; ///< They lie in a ring around the anchor. A single place lies right on it.
  Point reach;    ///< The anchors lie at most this far from the origin, in x and in y.
};

/// The weights are spread like the sizes of towns, with a few heavy labels and many light ones.
std::vector<Footprint> crowdOf(const CrowdShape &shape, Random random) {
  std::vector<Footprint> labels(shape.labels);
  for (Footprint &label : labels) {
    const Point anchor{random.between(-shape.reach.x, shape.reach.x),
                       random.between(-shape.reach.y, shape.reach.y)};
    const double weight = 1 / random.between(0.001, 1);
    const Point size{random.between(25, 70), 14};
    std::vector<Box> ring(shape.places);
    for (int place = 0; place < shape.places; ++place) {
      const double angle = 2 * std::numbers::pi * place / shape.places;
      ring[place] = Box::around({std::cos(angle) * size.x * 0.7, std::sin(angle) * size.y * 0.7}, size);
    }
    label =
        shape.places == 1 ? fixedLabel(anchor, Box::around({}, size)) : labelWithPlaces(Track(anchor), ring);
    label.weight = weight;
  }
  return labels;
}

/// Returns labels that all lie on each other, with four places of which the last two are minor.
std::vector<Footprint> pileWithMinorPlaces(int count) {
  std::vector<Footprint> labels = crowdOf({.labels = count, .places = 4, .reach = {5, 5}}, Random(1));
  for (Footprint &label : labels) {
    label.places[2].isMinor = true;
    label.places[3].isMinor = true;
  }
  return labels;
}

Footprint veryLightLabel(Point anchor, Point size) {
  Footprint label = fixedLabel(anchor, Box::around({}, size));
  label.weight = 1e-6;
  return label;
}

Solution solveWith(const Instance &instance, Solver solver) {
  return solve(instance, {.rules = {}, .solver = solver, .timeLimit = 1000, .workerPath = TL_WORKER});
}

Instance thinned(const Camera &camera, const std::vector<Footprint> &labels, std::int64_t mostConflicts) {
  return instanceUnder(camera, labels, {.thins = true, .mostConflicts = mostConflicts});
}

} // namespace

/// Many labels: how they negotiate their places, and how they are thinned out.
class CrowdsTest : public QObject {
  Q_OBJECT

private slots:
  void aNegotiationAloneBeatsAShortAnnealing_data() {
    QTest::addColumn<int>("places");
    for (const int places : {5, 12, 18})
      QTest::addRow("%d places", places) << places;
  }
  void aNegotiationAloneBeatsAShortAnnealing() {
    QFETCH(int, places);
    std::vector<Footprint> labels =
        crowdOf({.labels = 100, .places = places, .reach = {170, 90}}, Random(places));
    for (Footprint &label : labels)
      label.weight = 1;
    const Problem problem = makeProblems(instanceUnder(kDrive, labels), kWithReturns).at(0);
    const Control control;
    const std::unique_ptr<Strategy> strategy = strategyFor(problem);
    const Plan annealed = anneal(problem, strategy->tuning(), {.work = strategy->annealingWork() / 100},
                                 Random(1), {control, HUGE_VAL});
    QVERIFY(problem.worth(test::negotiated(problem, 200)) > problem.worth(annealed));
  }

  void aNegotiationIsTheSameOnAnyNumberOfThreads() {
    const Instance instance =
        instanceUnder(kDrive, crowdOf({.labels = 200, .places = 4, .reach = {330, 70}}, Random(1)));
    const Problem problem = makeProblems(instance, kWithReturns).at(0);
    QVERIFY(test::negotiated(problem, 20, 1) == test::negotiated(problem, 20, 3));
  }

  void minorPlacesAreForSmallCrowds() {
    const auto lastPlaceAmong = [](int labels) {
      const Instance instance = instanceUnder(kStill, pileWithMinorPlaces(labels));
      return std::ranges::max(instance.presences(), {}, &Presence::place).place;
    };
    QCOMPARE(lastPlaceAmong(20), 3);
    QCOMPARE(lastPlaceAmong(240), 1);
  }

  void aKeptLabelKeepsTheVeryMinorPlaceThatItAsksFor() {
    std::vector<Footprint> labels = pileWithMinorPlaces(240);
    // Only the last place of the first label reaches the screen area.
    const Box farAway = Box::around({150, 100}, {40, 14});
    labels[0].places[3].box = farAway;
    const Instance instance = instanceUnder(kStill, labels,
                                            {.surroundings = {.screenAreas = {farAway}},
                                             .kept = {{.label = 0, .span = kStill.period(), .place = 3}}});
    QCOMPARE(whenPresent(instance, {.label = 0, .place = 2}), SpanSet());
    QCOMPARE(whenPresent(instance, {.label = 0, .place = 3}), SpanSet{kStill.period()});
    QCOMPARE(whenObstructed(instance, {.label = 0, .place = 3}, 0), SpanSet{kStill.period()});
  }

  void thinningKeepsNearlyAllOfTheTotal() {
    const CrowdShape fixed{.labels = 400, .places = 1, .reach = {108, 72}};
    const CrowdShape withPlaces{.labels = 70, .places = 4, .reach = {12, 8}};
    for (const Camera &camera : {kStill, kDrive}) {
      for (const CrowdShape &shape : {fixed, withPlaces}) {
        const std::vector<Footprint> labels = crowdOf(shape, Random(3));
        const Instance whole = thinned(camera, labels, INT64_MAX);
        QCOMPARE(whole.thinned(), 0);
        const auto limit = std::int64_t(whole.conflicts().size() * 2 / 3);
        QVERIFY_EXCEPTION_THROWN(instanceUnder(camera, labels, {.thins = false, .mostConflicts = limit}),
                                 LimitExceeded);
        const Instance part = thinned(camera, labels, limit);
        VERIFY_THAT(part.thinned(), >, 0);
        VERIFY_THAT(part.conflicts().size(), <=, limit);
        VERIFY_THAT(solveWith(part, Solver::Annealing).totalWeight, >=,
                    0.99 * solveWith(whole, Solver::Annealing).totalWeight);
      }
    }
  }

  void thinningSparesPinsAndWhateverHasRoomAtSomeZoom() {
    std::vector<Footprint> labels = crowdOf({.labels = 400, .reach = {3, 3}}, Random(1));
    const auto addLightLabel = [&](Point anchor) {
      labels.push_back(veryLightLabel(anchor, {40, 14}));
      return int(labels.size()) - 1;
    };
    const int lone = addLightLabel({150, 100});
    const int pin = addLightLabel({0, 0});
    const int buried = addLightLabel({0, 0});
    const int suburb = addLightLabel({0, 8});
    labels[pin].pinned = true;

    const Instance fromAfar = thinned(kStill, labels, 100);
    QVERIFY(!fromAfar.presencesOf(lone).empty());
    QVERIFY(!fromAfar.presencesOf(pin).empty());
    QCOMPARE(fromAfar.labelCount(), pin + 1);
    QCOMPARE(fromAfar.thinned(), int(labels.size()) - fromAfar.size());
    // The solver finishes its proof, but the best schedule of a thinned instance is not called optimal.
    const Solution solution = solveWith(fromAfar, Solver::Exact);
    QVERIFY(!solution.optimal);
    QVERIFY(!solution.timedOut);
    VERIFY_THAT(solution.upperBound.value_or(NAN), ==, solution.totalWeight);

    const View close{.pixelSize = 0.1};
    const Camera zoomingIn({{.time = 0}, {.time = 5000, .view = close}, {.time = 10'000, .view = close}}, 400,
                           300);
    const Instance fromClose = thinned(zoomingIn, labels, 2000);
    QVERIFY(fromClose.presencesOf(buried).empty());
    QVERIFY(!fromClose.presencesOf(suburb).empty());
  }

  void aDeepZoomIsThinnedFromAfarAndWholeFromClose() {
    std::vector<Keyframe> keyframes;
    for (int step = 0; step <= 40; ++step)
      keyframes.push_back({.time = Time(500) * step, .view = {.pixelSize = std::pow(10, 4 - step / 10.0)}});
    const Camera camera(keyframes, 400, 300);
    // The distances are spread so that the right half of the view is crowded at every zoom.
    Random random(4);
    std::vector<Footprint> labels = crowdOf({.labels = 1500, .places = 4, .reach = {1, 1}}, random);
    for (Footprint &label : labels) {
      const double distance = 150 * std::pow(10, random.between(0, 4));
      label.anchor = Track(Point{random.between(0, 1), random.between(-1, 1)} * distance);
    }
    labels.push_back(veryLightLabel({-150, 0}, {70, 30}));
    const int light = int(labels.size()) - 1;

    const Instance instance = thinned(camera, labels, 60'000);
    VERIFY_THAT(instance.thinned(), >, 500);
    VERIFY_THAT(instance.conflicts().size(), <=, 60'000);
    QCOMPARE(instance.labelCount(), light + 1);
    QVERIFY(instance.presencesOf(light, {0, 10'000}).empty());
    QVERIFY(!instance.presencesOf(light, {19'900, 20'000}).empty());
    VERIFY_THAT(thinned(camera, labels, 300).conflicts().size(), <=, 300);
  }
};

QTEST_APPLESS_MAIN(CrowdsTest)
#include "crowds_test.moc"
