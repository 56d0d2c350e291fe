#include "core/events/build_instance.h"
#include "core/run/limits.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/search/negotiation.h"
#include "core/solvers/solve.h"
#include "core/solvers/strategies/choose_strategy.h"
#include "tests/support/random_instance.h"

#include <QTest>

#include <numbers>

using namespace tl;

namespace {

const Camera kDrive({{0, {{-100, 0}, 0, 1}}, {6000, {{0, 0}, 60, 1}}, {12'000, {{100, 0}, 20, 1.3}}}, 400,
                    300);
const Camera kStill({{0, {}}, {10'000, {}}}, 400, 300);

/// Weights are spread like the sizes of towns. One place is a label without a choice.
std::vector<Label> crowdOf(int count, int places, Point reach, Random random) {
  std::vector<Label> labels(count);
  for (Label &label : labels) {
    label.anchor = Track(Point{random.between(-reach.x, reach.x), random.between(-reach.y, reach.y)});
    label.weight = 1 / random.between(0.001, 1);
    const Point size{random.between(25, 70), 14};
    label.box = Box::around({}, size);
    for (int place = 0; places > 1 && place < places; ++place) {
      const double angle = 2 * std::numbers::pi * place / places;
      label.places.push_back(
          Box::around({std::cos(angle) * size.x * 0.7, std::sin(angle) * size.y * 0.7}, size));
    }
  }
  return labels;
}

Plan negotiated(const Problem &problem, double rounds, int threads = 1) {
  const Control control{{}, {}, threads};
  return negotiate(problem, rounds, Random(1), Deadline(control, 1000));
}

Solution solveWith(const Instance &instance, Solver solver) {
  return solve(instance, {{Model::AM3, 0, 1000}, solver, 1000, 1, 0.01, TL_WORKER});
}

Instance thinned(const Camera &camera, const std::vector<Label> &labels, std::int64_t mostConflicts) {
  return buildInstance(camera, labels, {0, {}, true, mostConflicts});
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
    std::vector<Label> labels = crowdOf(100, places, {170, 90}, Random(places));
    for (Label &label : labels)
      label.weight = 1;
    const Problem problem =
        makeProblems(buildInstance(kDrive, labels), {Model::AM3, 0, 1000, 0, 2000, 1000}).at(0);
    const Control control;
    const std::unique_ptr<Strategy> strategy = strategyFor(problem);
    const Plan annealed = anneal(problem, strategy->tuning(), {.work = strategy->annealingWork() / 100},
                                 Random(1), {control, HUGE_VAL});
    QVERIFY(problem.worth(negotiated(problem, 200)) > problem.worth(annealed));
  }

  void aNegotiationIsTheSameOnAnyNumberOfThreads() {
    const Instance instance = buildInstance(kDrive, crowdOf(200, 4, {330, 70}, Random(1)));
    const Problem problem = makeProblems(instance, {Model::AM3, 0, 1000, 0, 2000, 1000}).at(0);
    QVERIFY(negotiated(problem, 20, 1) == negotiated(problem, 20, 3));
  }

  void minorPlacesAreForSmallCrowds() {
    for (const auto &[count, lastPlace] : {std::pair(20, 3), std::pair(240, 1)}) {
      std::vector<Label> labels = crowdOf(count, 4, {5, 5}, Random(1));
      for (Label &label : labels)
        label.minorPlaces = 2;
      QCOMPARE(std::ranges::max(buildInstance(kStill, labels).presences(), {}, &Presence::place).place,
               lastPlace);
    }
  }

  void thinningKeepsNearlyAllOfTheTotal() {
    for (const Camera &camera : {kStill, kDrive}) {
      for (const int places : {1, 4}) {
        const std::vector<Label> labels =
            crowdOf(places == 1 ? 400 : 70, places, Point{120, 80} * (places == 1 ? 0.9 : 0.1), Random(3));
        const Instance whole = thinned(camera, labels, INT64_MAX);
        QCOMPARE(whole.thinned(), 0);
        const auto most = std::int64_t(whole.conflicts().size() * 2 / 3);
        QVERIFY_EXCEPTION_THROWN(buildInstance(camera, labels, {0, {}, false, most}), LimitExceeded);
        const Instance part = thinned(camera, labels, most);
        QVERIFY(part.thinned() > 0 && std::ssize(part.conflicts()) <= most);
        QVERIFY(solveWith(part, Solver::Annealing).totalWeight >=
                0.99 * solveWith(whole, Solver::Annealing).totalWeight);
      }
    }
  }

  void thinningSparesPinsAndWhateverHasRoomAtSomeZoom() {
    std::vector<Label> labels = crowdOf(400, 1, {3, 3}, Random(1));
    const auto addLight = [&](Point anchor, bool pinned) {
      labels.push_back({Track(anchor), Box::around({}, {40, 14}), 1e-6, pinned});
      return int(labels.size()) - 1;
    };
    const int lone = addLight({150, 100}, false);
    const int pin = addLight({}, true);
    const int buried = addLight({}, false);
    const int suburb = addLight({0, 8}, false);
    const Instance far = thinned(kStill, labels, 100);
    QVERIFY(!far.presencesOf(lone).empty() && !far.presencesOf(pin).empty());
    QCOMPARE(far.labelCount(), pin + 1);
    QCOMPARE(far.thinned(), int(labels.size()) - far.size());
    const Solution solution = solveWith(far, Solver::Exact);
    QVERIFY(!solution.optimal && !solution.timedOut && solution.upperBound == solution.totalWeight);

    const Instance near =
        thinned(Camera({{0, {}}, {5000, {{}, 0, 0.1}}, {10'000, {{}, 0, 0.1}}}, 400, 300), labels, 2000);
    QVERIFY(near.presencesOf(buried).empty() && !near.presencesOf(suburb).empty());
  }

  void aDiveIsThinnedAboveAndWholeBelow() {
    std::vector<Keyframe> keyframes;
    for (int step = 0; step <= 40; ++step)
      keyframes.push_back({Time(500) * step, {{}, 0, std::pow(10, 4 - step / 10.0)}});
    // At every zoom, as many labels crowd the right half of the view.
    Random random(4);
    std::vector<Label> labels = crowdOf(1500, 4, {1, 1}, random);
    for (Label &label : labels)
      label.anchor = Track(Point{random.between(0, 1), random.between(-1, 1)} *
                           (150 * std::pow(10, random.between(0, 4))));
    labels.push_back({Track(Point{-150, 0}), Box::around({}, {70, 30}), 1e-6});
    const Instance instance = thinned(Camera(keyframes, 400, 300), labels, 60'000);
    QVERIFY(instance.thinned() > 500 && instance.conflicts().size() <= 60'000);
    const int light = int(labels.size()) - 1;
    QCOMPARE(instance.labelCount(), light + 1);
    QVERIFY(instance.presencesOf(light, {0, 10'000}).empty());
    QVERIFY(!instance.presencesOf(light, {19'900, 20'000}).empty());
    QVERIFY(thinned(Camera(keyframes, 400, 300), labels, 300).conflicts().size() <= 300);
  }
};

QTEST_APPLESS_MAIN(CrowdsTest)
#include "crowds_test.moc"
