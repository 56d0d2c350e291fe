#include "core/model/violations.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/search/pacer.h"
#include "tests/support/negotiating.h"
#include "tests/support/random_instance.h"

using namespace tl;
using namespace tl::test;

namespace {

Rules randomRules(Random &random) {
  return {.model = random.chance(0.6) ? Model::AM3 : Model(random.below(2)),
          .maxActive = random.chance(0.3) ? 3 + random.below(4) : 0,
          .minDuration = Time(700) * random.below(3),
          .returnAfter = Time(900) * random.below(3),
          .changeCost = random.chance(0.4) ? 1500 : 0};
}

Instance crowd() {
  Random random(5);
  return randomInstanceWithPlaces(random, {.labels = 170, .seconds = 12, .conflicts = 2500});
}

SolveOptions searchingFirst(const Rules &rules, double timeLimit) {
  return {.rules = rules, .timeLimit = timeLimit, .searchesFirst = true};
}

} // namespace

/// Automatic as a preset runs it: the search comes first, and the bound is only a first one.
class SearchFirstTest : public QObject {
  Q_OBJECT

private slots:
  void theFirstBoundIsTrue() {
    forEachSeed(seedCount(60), [&](int seed) {
      Random random(seed);
      const Instance instance =
          seed % 2 == 0 ? randomInstanceWithPlaces(random, {.labels = 5, .seconds = 12, .conflicts = 45})
                        : randomInstance(random, {.labels = 12, .seconds = 12, .conflicts = 30});
      const Rules rules = randomRules(random);
      const double optimum = solveFully(instance, rules, Solver::Exact).totalWeight;
      const Solution first = solveUntimed(instance, searchingFirst(rules, 1000));
      VERIFY_THAT(first.upperBound.value_or(NAN), >=, optimum * (1 - 1e-9));
      VERIFY_THAT(first.totalWeight, <=, optimum * (1 + 1e-9));
    });
  }

  // The clock stands still here, so only the search itself can end the run.
  void aRunEndsByItselfAndNeedsNoWorker() {
    const Solution solution = solveUntimed(crowd(), searchingFirst({.returnAfter = 2000}, 1e6), onThreads(2));
    QVERIFY(solution.hasOnlyFirstBound);
    QVERIFY(!solution.timedOut);
    QVERIFY(!solution.wasShortened);
    QVERIFY(!solution.workerFailed);
    // The first milestone has only the bound that shows every label all the time.
    VERIFY_THAT(solution.upperBound.value_or(NAN), <, solution.milestones.front().upperBound.value_or(NAN));
    VERIFY_THAT(solution.totalWeight, >=, solution.milestones.front().totalWeight);
  }

  void thePlanAndTheBoundAreTheSameOnAnyNumberOfThreads_data() {
    QTest::addColumn<int>("mostLabels");
    QTest::addColumn<int>("changeCost");
    QTest::newRow("dense") << 0 << 0;
    QTest::newRow("calm") << 0 << 2000;
    QTest::newRow("under k") << 9 << 0;
  }
  void thePlanAndTheBoundAreTheSameOnAnyNumberOfThreads() {
    QFETCH(int, mostLabels);
    QFETCH(int, changeCost);
    const SolveOptions options =
        searchingFirst({.maxActive = mostLabels, .returnAfter = 2000, .changeCost = changeCost}, 0.15);
    const Solution alone = solveUntimed(crowd(), options, onThreads(1));
    const Solution together = solveUntimed(crowd(), options, onThreads(5));
    QVERIFY(together.showings == alone.showings);
    QCOMPARE(together.upperBound, alone.upperBound);
  }

  void exactStillProves() {
    Random random(3);
    const Instance instance = randomInstance(random, {.labels = 30, .seconds = 20, .conflicts = 120});
    const Solution solution = solveUntimed(
        instance,
        {.solver = Solver::Exact, .timeLimit = 1000, .workerPath = TL_WORKER, .searchesFirst = true});
    QVERIFY(solution.optimal);
    QVERIFY(!solution.hasOnlyFirstBound);
  }

  void underKThePlanComesNearItsBound() {
    const Solution solution =
        solveUntimed(crowd(), searchingFirst({.maxActive = 9, .returnAfter = 2000}, 1000));
    VERIFY_THAT(solution.gap().value_or(NAN), <, 0.03);
  }

  void aNegotiationFromAPlanEndsInAValidPlan() {
    const Control control = onThreads(1);
    forEachSeed(seedCount(100), [&](int seed) {
      Random random(seed);
      const Instance instance =
          randomInstanceWithPlaces(random, {.labels = 14, .seconds = 16, .conflicts = 200});
      const Rules rules = randomRules(random);
      const std::vector<Problem> problems = makeProblems(instance, rules);
      std::vector<Plan> plans;
      plans.reserve(problems.size());
      for (const Problem &problem : problems) {
        const double work = random.between(0, 12) * Negotiator::workOfRound(problem);
        plans.push_back(
            Negotiator(problem, control)
                .renegotiate(negotiated(problem, 5), work, Random(1), Deadline(control, HUGE_VAL)));
      }
      QCOMPARE(violationsOf(instance, showingsIn(problems, plans, instance), rules).size(), 0U);
    });
  }

  void aSearchThatKeepsItsPaceFollowsItsWorkAlone() {
    const Control control;
    double now = 0;
    const Deadline deadline(control, 10, [&] { return now; });
    Pacer pacer(100, deadline);
    for (int done = 0; done < 100; ++done) {
      QCOMPARE(pacer.nextProgress().value_or(-1), done / 100.0);
      pacer.addWork(1);
      // The first step stalls for a third of the time limit.
      now += done == 0 ? 3 : 0.03;
    }
    QVERIFY(!pacer.nextProgress());
    QVERIFY(!deadline.hasChangedResult());
  }

  void aSearchOnASlowMachineRunsItsWholeCourseInTime() {
    const Control control;
    double now = 0;
    const Deadline deadline(control, 10, [&] { return now; });
    Pacer pacer(1000, deadline);
    double reached = 0;
    while (const std::optional<double> progress = pacer.nextProgress()) {
      VERIFY_THAT(*progress, >=, reached);
      reached = *progress;
      pacer.addWork(1);
      now += 0.05;
    }
    VERIFY_THAT(reached, >, 0.98);
    QVERIFY(!deadline.hasCutOff());
    QVERIFY(deadline.hasChangedResult());
  }
};

QTEST_APPLESS_MAIN(SearchFirstTest)
#include "search_first_test.moc"
