#include "core/solvers/bounds/relaxation.h"
#include "core/solvers/problem/problem.h"
#include "core/solvers/proof/component_search.h"
#include "core/solvers/proof/ilp_run.h"
#include "core/solvers/solve.h"
#include "tests/support/random_instance.h"

#include <QTest>

using namespace tl;

namespace {

Solution solveWith(const Instance &instance, const Rules &rules, Solver solver, int threads = 1) {
  return solve(instance, {rules, solver, 1000, 1, 0.01, TL_WORKER}, {{}, {}, threads});
}

/// Runs a check on tiny instances with every mix of rules, and says which seed broke it.
void forTinyInstances(
    int count, bool wildWeights,
    const std::function<void(const Instance &, const Rules &, const test::BruteForce &)> &check) {
#ifdef __SANITIZE_ADDRESS__
  // Brute force is ten times as slow here.
  count /= 4;
#endif
  for (int seed = 0; seed < count && !QTest::currentTestFailed(); ++seed) {
    Random random(seed);
    const Instance instance = test::randomInstance(
        random, {4 + seed % 2, 10, 5 + random.below(6), random.chance(0.5), wildWeights});
    const Rules rules{Model(seed % 3), random.chance(0.5) ? 1 + random.below(3) : 0,
                      Time(1000) * random.below(4), random.chance(0.4) ? 3000 : 0};
    const test::BruteForce bruteForce(instance, rules);
    if (bruteForce.optimum() < 0)
      QVERIFY_EXCEPTION_THROWN(solveWith(instance, rules, Solver::Annealing), TooManyPins);
    else
      check(instance, rules, bruteForce);
    if (QTest::currentTestFailed())
      qWarning("seed %d", seed);
  }
}

} // namespace

class SolversTest : public QObject {
  Q_OBJECT

private slots:
  void exactEqualsBruteForce() {
    forTinyInstances(600, false, [](auto &instance, auto &rules, auto &bruteForce) {
      const Solution solution = solveWith(instance, rules, Solver::Exact);
      QVERIFY(solution.optimal && !solution.workerFailed);
      QCOMPARE(solution.totalWeight, bruteForce.optimum());
      QCOMPARE(solution.upperBound, bruteForce.optimum());
    });
  }

  // Exact seldom needs CBC on instances this small, so here the ILP must find the optimum from nothing.
  void theIlpAloneEqualsBruteForceAndNoBoundIsBelowIt() {
    WorkerPool workers(TL_WORKER);
    const Control control;
    const Deadline deadline(control, 1000);
    forTinyInstances(450, false, [&](const Instance &instance, auto &rules, auto &bruteForce) {
      for (const Problem &problem : makeProblems(instance, rules)) {
        double optimum = 0;
        for (int p = 0; p < problem.size(); ++p)
          optimum += problem.worth(p, bruteForce.best()[problem.entries[p].origin]);
        Relaxation relaxation(problem, Random(1), control);
        relaxation.tighten(150, 0, deadline);
        QVERIFY(relaxation.bound() >= optimum);
        IlpRun run(relaxation.choices(), Schedule(problem.size()), relaxation.pricedRows(), deadline);
        run.solveAll(workers, 0, deadline);
        QCOMPARE(problem.worth(run.schedule()), optimum);
        QCOMPARE(run.bound(), optimum);
        relaxation.narrow(optimum);
        relaxation.tighten(50, 0, deadline);
        QVERIFY(relaxation.bound() >= optimum);
      }
    });
  }

  void weightsFromAMillionthToABillionKeepTheProof() {
    forTinyInstances(300, true, [](auto &instance, auto &rules, auto &bruteForce) {
      const Solution solution = solveWith(instance, rules, Solver::Exact);
      QVERIFY(solution.optimal);
      QVERIFY(std::abs(solution.totalWeight - bruteForce.optimum()) <= 1e-12 * bruteForce.optimum());
    });
  }

  void theAnnealerReachesTheOptimumOfNearlyEveryTinyInstance() {
    int missed = 0;
    forTinyInstances(600, false, [&](auto &instance, auto &rules, auto &bruteForce) {
      const double total = solveWith(instance, rules, Solver::Annealing).totalWeight;
      QVERIFY(total <= bruteForce.optimum());
      missed += total < bruteForce.optimum() ? 1 : 0;
    });
    QVERIFY2(missed <= 3, qPrintable(QString::number(missed)));
  }

  void everySolverIsValidAndEveryBoundHolds() {
    forTinyInstances(300, false, [](auto &instance, const Rules &rules, auto &bruteForce) {
      for (const Solver solver : {Solver::Automatic, Solver::Greedy, Solver::PLS, Solver::IntGraph}) {
        if (solver == Solver::PLS && rules.maxActive > 0) {
          QVERIFY_EXCEPTION_THROWN(solveWith(instance, rules, solver), UnsupportedLimit);
          continue;
        }
        const Solution solution = solveWith(instance, rules, solver);
        QVERIFY(validate(instance, solution.schedule, rules).empty());
        QCOMPARE(solution.upperBound.has_value(), solver == Solver::Automatic);
        QVERIFY(solution.upperBound.value_or(HUGE_VAL) >= bruteForce.optimum());
        QVERIFY(!solution.optimal || solution.totalWeight == bruteForce.optimum());
      }
    });
  }

  void aBoundBelowAKnownPlanIsAFaultAndNoProof() {
    const Problem problem = makeProblems(test::lemmaExample(), {}).at(0);
    const Plan best(solveWith(test::lemmaExample(), {}, Solver::Exact).schedule);
    Plan own(problem.visits.size());
    for (int entry = 0; entry < problem.size(); ++entry)
      own[entry] = Course(entry, best[problem.entries[entry].origin].hull());
    QCOMPARE(problem.worth(own), 44'000.0);

    ComponentSearch planFirst(problem, own, Random(1));
    QVERIFY_EXCEPTION_THROWN(planFirst.lowerUpperBound(43'999), std::logic_error);

    ComponentSearch boundFirst(problem, Plan(problem.visits.size()), Random(1));
    boundFirst.lowerUpperBound(43'999);
    QVERIFY_EXCEPTION_THROWN(boundFirst.offer(own), std::logic_error);

    ComponentSearch rounded(problem, own, Random(1));
    rounded.lowerUpperBound(std::nextafter(44'000.0, 0));
    QCOMPARE(rounded.bound(), 44'000.0);
  }

  void thePapersHeuristicsRepairLemmaOne() {
    for (const Solver solver : {Solver::Greedy, Solver::PLS, Solver::IntGraph, Solver::Exact})
      QCOMPARE(solveWith(test::lemmaExample(), {}, solver).totalWeight, 44.0);
  }

  void aSeedGivesOneScheduleOnAnyNumberOfThreads() {
    Random random(5);
    const Instance instance = test::randomInstance(random, {50, 30, 260, true});
    for (const Solver solver : {Solver::Automatic, Solver::Exact, Solver::Annealing, Solver::PLS}) {
      const Rules rules{Model::AM3, 0, 1000, 2000};
      QVERIFY(solveWith(instance, rules, solver, 1).schedule ==
              solveWith(instance, rules, solver, 2).schedule);
    }
  }

  void noTimeAtAllStillGivesAValidScheduleAndATrueBound() {
    const Solution solution = solve(test::lemmaExample(), {{}, Solver::Exact, 0, 1, 0, TL_WORKER});
    QVERIFY(solution.totalWeight > 0 && !solution.optimal && solution.upperBound >= 44);
  }

  void aCancelStopsEverySolverAtAnyPointOfItsSearch() {
    Random random(3);
    const Instance instance = test::randomInstance(random, {40, 30, 200});
    for (int solver = 0; solver < 6; ++solver) {
      std::atomic<int> polls = 0;
      const auto solveUntil = [&](int poll) {
        polls = 0;
        return solve(instance, {{}, Solver(solver), 1000, 1, 0, TL_WORKER},
                     {[&] { return ++polls > poll; }, {}, 2});
      };
      solveUntil(std::numeric_limits<int>::max());
      const int whole = polls;
      polls = 0;
      makeProblems(instance, {}, {[&] { return ++polls < 0; }, {}, 2}, Solver(solver) != Solver::IntGraph);
      const int beforeSearch = polls;
      QVERIFY2(whole >= beforeSearch + 4,
               qPrintable(QString("solver %1 hardly looks for a cancel").arg(solver)));
      // Waiting for the worker polls too, so the count varies a little from run to run.
      for (const int poll :
           {0, beforeSearch + 1, (3 * beforeSearch + whole) / 4, (beforeSearch + whole) / 2}) {
        QVERIFY_EXCEPTION_THROWN(solveUntil(poll), Cancelled);
        QVERIFY2(polls <= poll + 4, "each thread stops at its next look");
      }
    }
  }
};

QTEST_APPLESS_MAIN(SolversTest)
#include "solvers_test.moc"
