#include "core/solvers/ilp/ilp_run.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/strategies/choose_strategy.h"
#include "core/solvers/strategies/crowd_strategy.h"
#include "core/solvers/strategies/independent_set_strategy.h"
#include "core/solvers/strategies/limit_strategy.h"
#include "core/solvers/strategies/negotiation_strategy.h"
#include "tests/support/negotiating.h"
#include "tests/support/random_instance.h"
#include "tests/support/solving.h"

#include <typeinfo>

using namespace tl;
using namespace tl::test;

// An id is made from a number only on purpose, and does not stand in for one of another kind.
static_assert(!std::is_convertible_v<int, VisitId>);
static_assert(!std::is_convertible_v<EntryId, VisitId>);
static_assert(!std::equality_comparable_with<EntryId, VisitId>);

namespace {

/// Returns labels that are all in view for ten seconds, and of which each meets so many of the next ones.
Instance labelsInARow(int labels, int neighbours) {
  std::vector<Presence> presences;
  std::vector<LabelConflict> conflicts;
  for (int label = 0; label < labels; ++label) {
    presences.push_back({.label = label, .span = {0, 10'000}});
    for (int other = label + 1; other < std::min(labels, label + 1 + neighbours); ++other)
      conflicts.push_back({.labelA = label, .labelB = other, .span = {4000, 6000}});
  }
  return {presences, conflicts};
}

template <typename Expected>
bool isSolvedBy(const Instance &instance, const Rules &rules) {
  const Problem problem = makeProblems(instance, rules).at(0);
  const std::unique_ptr<Strategy> owner = strategyFor(problem);
  const Strategy &strategy = *owner;
  return typeid(strategy) == typeid(Expected);
}

/// Three seeds in five get AM3, which alone has returns.
Model modelOfSeed(int seed) {
  return seed % 5 < 2 ? Model(seed % 5) : Model::AM3;
}

} // namespace

/// Which strategy a component gets, and the searches and bounds that the strategies for places are made of.
class StrategiesTest : public QObject {
  Q_OBJECT

private slots:
  void eachKindOfComponentGetsItsStrategy() {
    const Instance few = labelsInARow(5, 1);
    const Instance many = labelsInARow(200, 1);
    QVERIFY(isSolvedBy<IndependentSetStrategy>(many, {.model = Model::AM1}));
    QVERIFY(isSolvedBy<BasicStrategy>(many, {.model = Model::AM2}));
    QVERIFY(isSolvedBy<LateStartStrategy>(many, {.model = Model::AM3}));
    QVERIFY(isSolvedBy<CrowdStrategy>(labelsInARow(200, 15), {.model = Model::AM3}));
    QVERIFY(isSolvedBy<LimitStrategy>(many, {.model = Model::AM1, .maxActive = 9}));
    QVERIFY(isSolvedBy<NegotiationStrategy>(many, {.returnAfter = 2000}));
    QVERIFY(isSolvedBy<ExtendedStrategy>(few, {.returnAfter = 2000}));
    QVERIFY(isSolvedBy<NegotiationStrategy>(many, {.maxActive = 9, .returnAfter = 2000}));
    QVERIFY(isSolvedBy<NegotiationStrategy>(many, {.maxActive = 9, .returnAfter = 2000, .changeCost = 3000}));
  }

  void aLimitThatCannotBindDoesNotChangeTheStrategy() {
    QVERIFY(isSolvedBy<LateStartStrategy>(labelsInARow(5, 1), {.maxActive = 5}));
  }

  // Exact stops at a bound that meets the annealer's value, so here each part must stand alone.
  void noBoundIsBelowTheOptimumOfTheIlp() {
    WorkerPool workers(TL_WORKER);
    const Control control;
    const Deadline never(control, HUGE_VAL);
    forEachSeed(seedCount(80), [&](int seed) {
      Random random(seed);
      const Instance instance = randomInstanceWithPlaces(
          random, {.labels = 5, .seconds = 12, .conflicts = 45, .withPinsAndObstacles = seed % 3 == 0});
      const Rules rules{.model = modelOfSeed(seed),
                        .maxActive = seed % 3 == 1 ? 3 : 0,
                        .minDuration = Time(700) * random.below(3),
                        .returnAfter = Time(900) * random.below(3),
                        .returnCost = Time(500) * random.below(3)};
      for (const Problem &problem : makeProblems(instance, rules)) {
        const Plan start = anneal(problem, strategyFor(problem)->tuning(), {.work = 1}, Random(1), never);
        const Choices choices(problem, control);
        IlpRun run(choices, start, {}, never);
        run.solveAll(workers, 0, never);
        const double optimum = problem.worth(run.plan());
        QCOMPARE(run.bound(), optimum);
        SlotRelaxation relaxation(problem, Random(1));
        relaxation.tighten(300, 0, never);
        VERIFY_THAT(relaxation.bound(), >=, optimum);
        double trivialBound = 0;
        for (const VisitId visit : problem.visits.ids())
          trivialBound += problem.mostWorth(visit);
        VERIFY_THAT(trivialBound, >=, optimum);
      }
    });
  }

  void regionsGiveOneValidPlanOnAnyNumberOfThreads() {
    Random random(2);
    const Instance instance = randomInstanceWithPlaces(
        random, {.labels = 170, .seconds = 12, .conflicts = 2500, .withPinsAndObstacles = true});
    const Problem problem = makeProblems(instance, {.returnAfter = 2000}).at(0);
    const std::unique_ptr<Strategy> strategy = strategyFor(problem);
    QVERIFY(strategy->usesAllCores());
    const auto planOn = [&](int threads) {
      const Control control = onThreads(threads);
      return annealInRegions(problem, strategy->tuning(), {.work = strategy->annealingWork() / 20}, Random(1),
                             Deadline(control, HUGE_VAL));
    };
    const Plan plan = planOn(1);
    QCOMPARE(planOn(3), plan);
    // Only the largest component is solved here, so the pins of the others are missing.
    for (const Violation &violation :
         violationsOf(instance, showingsIn({problem}, {plan}, instance), problem.rules))
      QCOMPARE(violation.kind, Violation::Kind::PinNotShown);
  }

  void aNegotiationEndsInAValidPlanWheneverItIsStopped() {
    forEachSeed(seedCount(150), [&](int seed) {
      Random random(seed);
      const Instance instance = randomInstanceWithPlaces(
          random, {.labels = 14, .seconds = 16, .conflicts = 200, .withPinsAndObstacles = seed % 2 == 0});
      const Rules rules{.model = modelOfSeed(seed),
                        .minDuration = Time(700) * random.below(3),
                        .minHidden = random.chance(0.2) ? 3000 : 0,
                        .returnAfter = Time(900) * random.below(3),
                        .returnCost = Time(500) * random.below(3)};
      const std::vector<Problem> problems = makeProblems(instance, rules);
      std::vector<Plan> plans(problems.size());
      for (std::size_t i = 0; i < problems.size(); ++i)
        plans[i] = test::negotiated(problems[i], random.between(0, 12));
      QCOMPARE(violationsOf(instance, showingsIn(problems, plans, instance), rules).size(), 0U);
    });
  }
};

QTEST_APPLESS_MAIN(StrategiesTest)
#include "strategies_test.moc"
