#include "core/solvers/apply_edits.h"
#include "core/solvers/bounds/event_relaxation.h"
#include "core/solvers/bounds/slot_relaxation.h"
#include "core/solvers/ilp/ilp_run.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/strategies/choose_strategy.h"
#include "tests/support/brute_force.h"
#include "tests/support/negotiating.h"
#include "tests/support/solving.h"

using namespace tl;
using namespace tl::test;

namespace {

/// Calls `check(instance, rules, bruteForce)` for tiny instances without places, under every mix of rules.
void forTinyBasicInstances(
    int count, const std::function<void(const Instance &, const Rules &, const BruteForce &)> &check) {
  forEachSeed(seedCount(count), [&](int seed) {
    Random random(seed);
    const Instance instance = randomInstance(random, {.labels = 4 + seed % 2,
                                                      .seconds = 10,
                                                      .conflicts = 5 + random.below(6),
                                                      .withPinsAndObstacles = random.chance(0.5),
                                                      .withTexts = true});
    const Rules usual{.model = seed % 5 < 2 ? Model(seed % 5) : Model::AM3,
                      .maxActive = random.chance(0.5) ? 1 + random.below(3) : 0,
                      .minDuration = Time(1000) * random.below(3),
                      .minHidden = random.chance(0.4) ? 3000 : 0};
    const Rules rules = withRandomReadingRules(usual, random);
    const BruteForce bruteForce(instance, rules);
    if (bruteForce.optimum() != kNoSchedule)
      check(instance, rules, bruteForce);
  });
}

/// Checks that Exact finds and proves the optimum, and that the bound of Automatic holds.
void compareExactWith(double optimum, const Instance &instance, const Rules &rules) {
  const Solution exact = solveFully(instance, rules, Solver::Exact);
  QVERIFY(exact.optimal);
  QCOMPARE(exact.totalWeight, optimum);
  VERIFY_THAT(solveFully(instance, rules, Solver::Automatic).upperBound.value_or(NAN), >=, optimum);
}

/// Returns a light label that is in view for 10 s, and a heavy one that blocks it from 4 to 7 s.
Instance lightLabelInterrupted(int characters = 0) {
  return {{{.label = 0, .span = {0, 10'000}, .weight = 1, .characters = characters},
           {.label = 1, .span = {0, 10'000}, .weight = 9}},
          {{.labelA = 0, .labelB = 1, .span = {4000, 7000}}}};
}

const Showing kHeavyLabel{.presence = 1, .span = {0, 10'000}};
const Showing kBeforeHeavyLabel{.presence = 0, .span = {0, 4000}};
const Showing kAfterHeavyLabel{.presence = 0, .span = {7000, 10'000}};

} // namespace

/// The two rules that make a film calm enough to be read: the cost of a change, and the reading time.
class CalmTest : public QObject {
  Q_OBJECT

private slots:
  void eachEndInsideItsPresenceCostsAtTheVisitsWeight() {
    const Instance instance({{.label = 0, .span = {0, 10'000}, .weight = 4},
                             {.label = 0, .span = {2000, 8000}, .weight = 3, .place = 1}},
                            std::vector<LabelConflict>());
    const Rules rules{.returnAfter = 1000, .returnCost = 500, .changeCost = 2000};
    const auto worthOf = [&](const Showings &showings) { return totalWorth(instance, showings, rules); };
    QCOMPARE(worthOf({{.presence = 1, .span = {2000, 8000}}}), 18.0);
    QCOMPARE(worthOf({{.presence = 1, .span = {2000, 7000}}}), 15.0 - 8);
    QCOMPARE(worthOf({{.presence = 1, .span = {3000, 7000}}}), 12.0 - 16);
    const Showings withReturn{{.presence = 0, .span = {0, 3000}}, {.presence = 0, .span = {5000, 10'000}}};
    QCOMPARE(worthOf(withReturn), 32.0 - 16 - 2);
    QCOMPARE(summaryOf(instance, withReturn, {}).changes, 2);
  }

  void aShowingThatIsWorthLessThanItsChangeIsLeftOut() {
    const Instance instance = lightLabelInterrupted();
    for (const Solver solver : {Solver::Exact, Solver::Annealing}) {
      const auto showingsAt = [&](Time changeCost, Time returnAfter) {
        const Rules rules{.returnAfter = returnAfter, .returnCost = 0, .changeCost = changeCost};
        return solveFully(instance, rules, solver).showings;
      };
      QCOMPARE(showingsAt(2500, 1000), (Showings{kBeforeHeavyLabel, kAfterHeavyLabel, kHeavyLabel}));
      for (const Time returnAfter : {0, 1000}) {
        QCOMPARE(showingsAt(3500, returnAfter), (Showings{kBeforeHeavyLabel, kHeavyLabel}));
        QCOMPARE(showingsAt(4500, returnAfter), Showings{kHeavyLabel});
      }
    }
  }

  void anEndAtAnObstacleIsAChange() {
    const Instance instance({{.label = 0, .span = {0, 10'000}}}, {},
                            {{.label = 0, .obstacle = 0, .span = {3000, 10'000}}});
    QCOMPARE(solveFully(instance, {.changeCost = 2000}, Solver::Exact).totalWeight, 1.0);
    QCOMPARE(solveFully(instance, {.changeCost = 4000}, Solver::Exact).showings, Showings());
  }

  void aShowingLastsAsLongAsItsTextTakesToRead() {
    // At 10 characters a second, 34 take just the 4 s that the label has.
    const Rules rules{.readingSpeed = 10};
    const Showings both{kBeforeHeavyLabel, kHeavyLabel};
    QCOMPARE(violationsOf(lightLabelInterrupted(34), both, rules).size(), 0U);
    QCOMPARE(violationsOf(lightLabelInterrupted(35), both, rules).at(0).kind, Violation::Kind::TooShort);
    for (int solver = 0; solver <= int(Solver::IntGraph); ++solver) {
      QCOMPARE(solveFully(lightLabelInterrupted(34), rules, Solver(solver)).showings, both);
      QCOMPARE(solveFully(lightLabelInterrupted(35), rules, Solver(solver)).showings, Showings{kHeavyLabel});
    }
  }

  void aPinIsShownEvenIfItCannotBeRead() {
    const Instance instance({{.label = 0, .span = {0, 1000}, .pinned = true, .characters = 50},
                             {.label = 0, .span = {0, 900}, .pinned = true, .place = 1, .characters = 50}},
                            std::vector<LabelConflict>());
    QCOMPARE(solveFully(instance, {.changeCost = 3000, .readingSpeed = 10}, Solver::Exact).totalWeight, 1.0);
  }

  void thePapersHeuristicsIgnoreTheCostButReportIt() {
    for (const Solver solver : {Solver::Greedy, Solver::PLS, Solver::IntGraph}) {
      const Solution solution = solveFully(lightLabelInterrupted(), {.changeCost = 4500}, solver);
      QCOMPARE(solution.showings, (Showings{kBeforeHeavyLabel, kHeavyLabel}));
      QCOMPARE(solution.totalWeight, 90 + 4 - 4.5);
    }
  }

  void aDemandedShowingIsShownEvenAtALoss() {
    const Instance instance({{.label = 0, .span = {0, 10'000}}}, {},
                            {{.label = 0, .obstacle = 0, .span = {3000, 10'000}}});
    const Rules rules{.changeCost = 5000};
    const Edit show{.action = Edit::Action::Show, .names = {{0}}, .span = Span{1000, 2000}};
    const Solution solution =
        solveFully(applyEdits(instance, {show}, rules, TL_WORKER).instance, rules, Solver::Exact);
    QCOMPARE(solution.totalWeight, -2.0);
    QVERIFY(solution.optimal);
  }

  void exactShowsAWitnessAtALossIfThatLetsAHeavyLabelEnd() {
    // The first label cannot last until the pin comes, since k forbids it, and k is no cause.
    const Instance instance(
        {{.label = 0, .span = {0, 10'000}, .weight = 9},
         {.label = 1, .span = {6000, 10'000}, .weight = 1},
         {.label = 2, .span = {8000, 10'000}, .weight = 1, .pinned = true}},
        {{.labelA = 0, .labelB = 1, .span = {6000, 7000}}, {.labelA = 1, .labelB = 2, .span = {8000, 9000}}});
    const Solution solution = solveFully(instance, {.maxActive = 1, .changeCost = 3000}, Solver::Exact);
    QCOMPARE(solution.totalWeight, 9 * (6.0 - 3) + (2 - 3) + 2);
    QVERIFY(solution.optimal);
  }

  void aRevisionDropsWhatIsLeftOfAShowingIfThatNoLongerPays() {
    const Instance instance({{.label = 0, .span = {0, 10'000}}}, {},
                            {{.label = 0, .obstacle = 0, .span = {3000, 10'000}}});
    const auto revisedAt = [&](Time changeCost) {
      return solveUntimed(instance, {.rules = {.changeCost = changeCost},
                                     .previous = Showings{{.presence = 0, .span = {0, 10'000}}},
                                     .keepsPrevious = true})
          .showings;
    };
    QCOMPARE(revisedAt(2000), (Showings{{.presence = 0, .span = {0, 3000}}}));
    QCOMPARE(revisedAt(4000), Showings());
  }

  void exactEqualsBruteForceAndEverySolverIsValid() {
    int missed = 0;
    forTinyBasicInstances(400, [&](const Instance &instance, const Rules &rules, const BruteForce &best) {
      compareExactWith(best.optimum(), instance, rules);
      if (solveFully(instance, rules, Solver::Annealing).totalWeight < best.optimum())
        ++missed;
      for (const Solver solver : {Solver::Greedy, rules.maxActive > 0 ? Solver::IntGraph : Solver::PLS})
        QCOMPARE(violationsOf(instance, solveFully(instance, rules, solver).showings, rules).size(), 0U);
    });
    const int mostMissed = seedCount(400) / 50;
    VERIFY_THAT(missed, <=, mostMissed);
  }

  // Exact seldom needs CBC on instances this small, so here the ILP must find the optimum from nothing.
  void theIlpAloneEqualsBruteForceAndFixingKeepsTheOptimum() {
    WorkerPool workers(TL_WORKER);
    const Control control;
    const Deadline never(control, HUGE_VAL);
    forTinyBasicInstances(300, [&](const Instance &instance, const Rules &rules, const BruteForce &best) {
      for (const Problem &problem : makeProblems(instance, rules)) {
        const Plan bestPlan = planOf(problem, instance, best.best(), showingsByVisit(instance, best.best()));
        const double optimum = problem.worth(bestPlan);
        EventRelaxation relaxation(problem, Random(1), control);
        relaxation.tighten(150, 0, never);
        VERIFY_THAT(relaxation.bound(), >=, optimum);
        IlpRun run(relaxation.choices(), Plan(problem.visits.size()), relaxation.bindingRows(), never);
        run.solveAll(workers, 0, never);
        QCOMPARE(problem.worth(run.plan()), optimum);
        QCOMPARE(run.bound(), optimum);

        relaxation.narrow(optimum);
        for (const VisitId visit : problem.visits.ids()) {
          for (const auto &[entry, span] : bestPlan[visit])
            QVERIFY(relaxation.choices().hull(entry).contains(span));
        }
        relaxation.tighten(50, 0, never);
        VERIFY_THAT(relaxation.bound(), >=, optimum);
      }
    });
  }

  void withPlacesAndReturnsExactEqualsBruteForce() {
    int missed = 0;
    forEachSeed(seedCount(160), [&](int seed) {
      Random random(seed);
      const Instance instance = randomInstanceWithPlaces(random, {.labels = 3,
                                                                  .seconds = 7,
                                                                  .conflicts = 8 + random.below(12),
                                                                  .withPinsAndObstacles = random.chance(0.4),
                                                                  .withTexts = true});
      const Rules usual = randomRules(seed, random);
      const Rules rules = withRandomReadingRules(usual, random);
      // Pins that could keep within k only by their choice of places are refused.
      const auto pins = std::ranges::count(instance.visits(), true, &Instance::Visit::pinned);
      if (rules.maxActive > 0 && pins > rules.maxActive)
        return;
      const double optimum = BruteForceWithPlaces(instance, rules).optimum();
      compareExactWith(optimum, instance, rules);
      if (solveFully(instance, rules, Solver::Annealing).totalWeight < optimum)
        ++missed;
      for (const Solver solver : {Solver::Greedy, Solver::IntGraph})
        QCOMPARE(violationsOf(instance, solveFully(instance, rules, solver).showings, rules).size(), 0U);
    });
    const int mostMissed = seedCount(160) / 40;
    VERIFY_THAT(missed, <=, mostMissed);
  }

  void noBoundBySlotsIsBelowTheOptimumOfTheIlp() {
    WorkerPool workers(TL_WORKER);
    const Control control;
    const Deadline never(control, HUGE_VAL);
    forEachSeed(seedCount(80), [&](int seed) {
      Random random(seed);
      const Instance instance = randomInstanceWithPlaces(random, {.labels = 5,
                                                                  .seconds = 12,
                                                                  .conflicts = 45,
                                                                  .withPinsAndObstacles = seed % 3 == 0,
                                                                  .withTexts = true});
      const Rules usual{.model = seed % 5 < 2 ? Model(seed % 5) : Model::AM3,
                        .maxActive = seed % 3 == 1 ? 3 : 0,
                        .minDuration = Time(700) * random.below(3),
                        .returnAfter = Time(900) * random.below(3),
                        .returnCost = Time(500) * random.below(3)};
      for (const Problem &problem : makeProblems(instance, withRandomReadingRules(usual, random))) {
        const Plan start = anneal(problem, strategyFor(problem)->tuning(), {.work = 1}, Random(1), never);
        const Choices choices(problem, control);
        IlpRun run(choices, start, {}, never);
        run.solveAll(workers, 0, never);
        const double optimum = problem.worth(run.plan());
        QCOMPARE(run.bound(), optimum);
        SlotRelaxation relaxation(problem, Random(1));
        relaxation.tighten(300, 0, never);
        VERIFY_THAT(relaxation.bound(), >=, optimum);
      }
    });
  }

  void bothBoundsChargeForChanges() {
    // Without the cost, either label could have 4 s beside the other's 10.
    const Instance instance({{.label = 0, .span = {0, 10'000}}, {.label = 1, .span = {0, 10'000}}},
                            {{.labelA = 0, .labelB = 1, .span = {4000, 10'000}}});
    const Control control;
    const Deadline never(control, HUGE_VAL);
    const Problem problem = makeProblems(instance, {.changeCost = 3000}).at(0);
    EventRelaxation byEvents(problem, Random(1), control);
    byEvents.tighten(300, 0, never);
    VERIFY_NEAR(byEvents.bound(), 11'000, 200);
    SlotRelaxation bySlots(problem, Random(1));
    bySlots.tighten(300, 0, never);
    VERIFY_NEAR(bySlots.bound(), 11'000, 200);
  }

  void underALimitANegotiationAloneComesNearTheBound() {
    // Labels of many weights pass through the view, about twenty at a time, and never meet.
    Random random(1);
    std::vector<Presence> presences;
    for (int label = 0; label < 200; ++label) {
      const Time start = Time(300) * label + random.below(300);
      presences.push_back({.label = label,
                           .span = {start, start + 3000 + random.below(6000)},
                           .weight = random.between(1, 5)});
    }
    const Instance instance(presences, std::vector<LabelConflict>());
    const Rules rules{.maxActive = 6, .returnAfter = 2000, .changeCost = 3000};
    const Control control = onThreads(1);
    const Problem problem = makeProblems(instance, rules).at(0);
    const double worth = problem.worth(test::negotiated(problem, 800));
    // No label has a cause inside its presence, so AM1 has the same optimum, and a far tighter bound.
    const Solution whole = solveFully(instance, {.model = Model::AM1, .maxActive = 6}, Solver::Automatic);
    VERIFY_THAT(worth / kMillisecondsPerSecond, >=, 0.96 * whole.upperBound.value_or(NAN));
  }

  void aNegotiationGivesUpTheLesserOfTwoVisitsThatLeaveNoPause() {
    // The first visit weighs more for each second, but the second is worth more in all.
    const Instance instance(
        {{.label = 0, .span = {0, 2000}, .weight = 2}, {.label = 0, .span = {2500, 12'000}, .weight = 1}},
        std::vector<LabelConflict>());
    const Control control = onThreads(1);
    const Problem problem = makeProblems(instance, {.returnAfter = 2000, .changeCost = 5000}).at(0);
    QCOMPARE(problem.worth(test::negotiated(problem, 300)), 9500.0);
  }

  void aNegotiationEndsInAValidPlanWheneverItIsStopped() {
    forEachSeed(seedCount(150), [&](int seed) {
      Random random(seed);
      const Instance instance = randomInstanceWithPlaces(random, {.labels = 14,
                                                                  .seconds = 16,
                                                                  .conflicts = 200,
                                                                  .withPinsAndObstacles = seed % 2 == 0,
                                                                  .withTexts = true});
      const Rules usual{.model = seed % 5 < 2 ? Model(seed % 5) : Model::AM3,
                        .maxActive = seed % 2 == 1 ? 1 + random.below(6) : 0,
                        .minDuration = Time(700) * random.below(3),
                        .minHidden = random.chance(0.2) ? 3000 : 0,
                        .returnAfter = Time(900) * random.below(3),
                        .returnCost = Time(500) * random.below(3)};
      Rules rules = withRandomReadingRules(usual, random);
      // The pins here just fill k, or leave room for one more label.
      const auto pins = int(std::ranges::count(instance.visits(), true, &Instance::Visit::pinned));
      if (pins > 0 && seed % 4 == 0)
        rules.maxActive = pins + random.below(2);
      const std::vector<Problem> problems = makeProblems(instance, rules);
      std::vector<Plan> plans(problems.size());
      for (std::size_t i = 0; i < problems.size(); ++i)
        plans[i] = test::negotiated(problems[i], random.between(0, 12));
      QCOMPARE(violationsOf(instance, showingsIn(problems, plans, instance), rules).size(), 0U);
    });
  }
};

QTEST_APPLESS_MAIN(CalmTest)
#include "calm_test.moc"
