#include "core/solvers/bounds/event_relaxation.h"
#include "core/solvers/ilp/ilp_run.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/proof/component_proof.h"
#include "core/solvers/strategies/choose_strategy.h"
#include "tests/support/brute_force.h"
#include "tests/support/solving.h"

#include <thread>

using namespace tl;
using namespace tl::test;

namespace {

enum class Weights { Similar, Wild };

/// Runs a check on tiny instances with every mix of rules.
void forTinyInstances(int count, Weights weights,
                      const std::function<void(const Instance &, const Rules &, const BruteForce &)> &check) {
#ifdef __SANITIZE_ADDRESS__
  // Brute force is ten times as slow here.
  count /= 4;
#endif
  forEachSeed(count, [&](int seed) {
    Random random(seed);
    const Instance instance = randomInstance(random, {.labels = 4 + seed % 2,
                                                      .seconds = 10,
                                                      .conflicts = 5 + random.below(6),
                                                      .withPinsAndObstacles = random.chance(0.5),
                                                      .withWildWeights = weights == Weights::Wild});
    const Rules rules{.model = Model(seed % 3),
                      .maxActive = random.chance(0.5) ? 1 + random.below(3) : 0,
                      .minDuration = Time(1000) * random.below(4),
                      .minHidden = random.chance(0.4) ? 3000 : 0};
    const BruteForce bruteForce(instance, rules);
    if (bruteForce.optimum() < 0)
      QVERIFY_EXCEPTION_THROWN(solveFully(instance, rules, Solver::Annealing), TooManyPins);
    else
      check(instance, rules, bruteForce);
  });
}

Plan planWith(const Showings &showings, const Problem &problem, const Instance &instance) {
  return planOf(problem, instance, showings, showingsByVisit(instance, showings));
}

/// Counts how often a run looks for a cancel, and cancels it after so many looks.
class CancelAfter {
public:
  explicit CancelAfter(int looks = std::numeric_limits<int>::max()) : mAllowedLooks(looks) {}

  Control control(int threads) {
    return {.isCancelled = [this] { return look(); }, .onProgress = {}, .threads = threads};
  }
  int looks() const { return mLooks; }
  /// The caller's own thread is left out, since it goes on looking for as long as it waits for the others.
  int lateLooksOfOtherThreads() const { return mLateLooks; }

private:
  bool look() {
    const bool isCancelled = ++mLooks > mAllowedLooks;
    if (isCancelled && std::this_thread::get_id() != mCaller)
      ++mLateLooks;
    return isCancelled;
  }

  int mAllowedLooks;
  std::thread::id mCaller = std::this_thread::get_id();
  std::atomic<int> mLooks = 0;
  std::atomic<int> mLateLooks = 0;
};

} // namespace

class SolversTest : public QObject {
  Q_OBJECT

private slots:
  void exactEqualsBruteForce() {
    forTinyInstances(600, Weights::Similar, [](auto &instance, auto &rules, auto &bruteForce) {
      const Solution solution = solveFully(instance, rules, Solver::Exact);
      QVERIFY(solution.optimal);
      QVERIFY(!solution.workerFailed);
      QCOMPARE(solution.totalWeight, bruteForce.optimum());
      QCOMPARE(solution.upperBound, bruteForce.optimum());
    });
  }

  // Exact seldom needs CBC on instances this small, so here the ILP must find the optimum from nothing.
  void theIlpAloneEqualsBruteForceAndNoBoundIsBelowIt() {
    WorkerPool workers(TL_WORKER);
    const Control control;
    const Deadline never(control, HUGE_VAL);
    forTinyInstances(450, Weights::Similar,
                     [&](const Instance &instance, const Rules &rules, const BruteForce &bruteForce) {
                       for (const Problem &problem : makeProblems(instance, rules)) {
                         const double optimum = problem.worth(planWith(bruteForce.best(), problem, instance));
                         EventRelaxation relaxation(problem, Random(1), control);
                         relaxation.tighten(150, 0, never);
                         VERIFY_THAT(relaxation.bound(), >=, optimum);
                         IlpRun run(relaxation.choices(), Plan(problem.visits.size()),
                                    relaxation.bindingRows(), never);
                         run.solveAll(workers, 0, never);
                         QCOMPARE(problem.worth(run.plan()), optimum);
                         QCOMPARE(run.bound(), optimum);
                         relaxation.narrow(optimum);
                         relaxation.tighten(50, 0, never);
                         VERIFY_THAT(relaxation.bound(), >=, optimum);
                       }
                     });
  }

  void weightsFromAMillionthToABillionKeepTheProof() {
    forTinyInstances(300, Weights::Wild, [](auto &instance, auto &rules, auto &bruteForce) {
      const Solution solution = solveFully(instance, rules, Solver::Exact);
      QVERIFY(solution.optimal);
      VERIFY_THAT(std::abs(solution.totalWeight - bruteForce.optimum()), <=, 1e-12 * bruteForce.optimum());
    });
  }

  void theAnnealerReachesTheOptimumOfNearlyEveryTinyInstance() {
    int missed = 0;
    forTinyInstances(600, Weights::Similar, [&](auto &instance, auto &rules, auto &bruteForce) {
      const double total = solveFully(instance, rules, Solver::Annealing).totalWeight;
      VERIFY_THAT(total, <=, bruteForce.optimum());
      if (total < bruteForce.optimum())
        ++missed;
    });
    VERIFY_THAT(missed, <=, 3);
  }

  void everySolverIsValidAndEveryBoundHolds() {
    forTinyInstances(300, Weights::Similar, [](auto &instance, const Rules &rules, auto &bruteForce) {
      for (const Solver solver : {Solver::Automatic, Solver::Greedy, Solver::PLS, Solver::IntGraph}) {
        if (solver == Solver::PLS && rules.maxActive > 0) {
          QVERIFY_EXCEPTION_THROWN(solveFully(instance, rules, solver), UnsupportedLimit);
          continue;
        }
        const Solution solution = solveFully(instance, rules, solver);
        QCOMPARE(violationsOf(instance, solution.showings, rules).size(), 0U);
        QCOMPARE(solution.upperBound.has_value(), solver == Solver::Automatic);
        VERIFY_THAT(solution.upperBound.value_or(HUGE_VAL), >=, bruteForce.optimum());
        if (solution.optimal)
          VERIFY_THAT(solution.totalWeight, ==, bruteForce.optimum());
      }
    });
  }

  void aBoundBelowAKnownPlanIsAFaultAndNoProof() {
    const Instance instance = lemmaExample();
    const Problem problem = makeProblems(instance, Rules()).at(0);
    const std::unique_ptr<Strategy> strategy = strategyFor(problem);
    const Plan best = planWith(solveFully(instance, Rules(), Solver::Exact).showings, problem, instance);
    QCOMPARE(problem.worth(best), 44'000.0);

    ComponentProof planFirst(*strategy, best, Random(1));
    QVERIFY_EXCEPTION_THROWN(planFirst.lowerBoundTo(43'999), std::logic_error);

    ComponentProof boundFirst(*strategy, Plan(problem.visits.size()), Random(1));
    boundFirst.lowerBoundTo(43'999);
    QVERIFY_EXCEPTION_THROWN(boundFirst.offer(best), std::logic_error);

    ComponentProof rounded(*strategy, best, Random(1));
    rounded.lowerBoundTo(std::nextafter(44'000.0, 0));
    QCOMPARE(rounded.bound(), 44'000.0);
  }

  void thePapersHeuristicsRepairLemmaOne() {
    for (const Solver solver : {Solver::Greedy, Solver::PLS, Solver::IntGraph, Solver::Exact})
      QCOMPARE(solveFully(lemmaExample(), Rules(), solver).totalWeight, 44.0);
  }

  void aSeedGivesOneScheduleOnAnyNumberOfThreads() {
    Random random(5);
    const Instance instance =
        randomInstance(random, {.labels = 50, .seconds = 30, .conflicts = 260, .withPinsAndObstacles = true});
    const Rules rules{.minHidden = 2000};
    for (const Solver solver : {Solver::Automatic, Solver::Exact, Solver::Annealing, Solver::PLS})
      QCOMPARE(solveFully(instance, rules, solver, 2).showings,
               solveFully(instance, rules, solver, 1).showings);
  }

  void noTimeAtAllStillGivesAValidScheduleAndATrueBound() {
    const Solution solution =
        solve(lemmaExample(), {.solver = Solver::Exact, .timeLimit = 0, .workerPath = TL_WORKER});
    VERIFY_THAT(solution.totalWeight, >, 0);
    QVERIFY(!solution.optimal);
    VERIFY_THAT(solution.upperBound.value_or(NAN), >=, 44);
  }

  void aCancelStopsEverySolverAtAnyPointOfItsSearch_data() {
    QTest::addColumn<int>("solver");
    for (int solver = 0; solver <= int(Solver::IntGraph); ++solver)
      QTest::addRow("solver %d", solver) << solver;
  }
  void aCancelStopsEverySolverAtAnyPointOfItsSearch() {
    QFETCH(int, solver);
    Random random(3);
    const Instance instance = randomInstance(random, {.labels = 40, .seconds = 30, .conflicts = 200});
    // On one thread and with no worker to wait for, the number of looks is the same on every machine. The
    // worker's own test cancels a run that waits for it.
    const SolveOptions options{.solver = Solver(solver), .timeLimit = 1000, .targetGap = 0};
    CancelAfter ofRun;
    solveUntimed(instance, options, ofRun.control(1));
    CancelAfter ofPreparation;
    if (options.solver == Solver::IntGraph)
      makeUnsplitProblem(instance, Rules(), ofPreparation.control(1));
    else
      makeProblems(instance, Rules(), ofPreparation.control(1));
    const int all = ofRun.looks();
    const int beforeSearch = ofPreparation.looks();
    VERIFY_THAT(all, >=, beforeSearch + 4);

    for (const int looks : {0, beforeSearch + 1, (3 * beforeSearch + all) / 4, (beforeSearch + all) / 2}) {
      // Each thread stops at its next look.
      CancelAfter onOneThread(looks);
      QVERIFY_EXCEPTION_THROWN(solveUntimed(instance, options, onOneThread.control(1)), Cancelled);
      QCOMPARE(onOneThread.looks(), looks + 1);
      CancelAfter onTwoThreads(looks);
      QVERIFY_EXCEPTION_THROWN(solveUntimed(instance, options, onTwoThreads.control(2)), Cancelled);
      VERIFY_THAT(onTwoThreads.lateLooksOfOtherThreads(), <=, 1);
    }
  }
};

QTEST_APPLESS_MAIN(SolversTest)
#include "solvers_test.moc"
