#include "core/solvers/apply_edits.h"
#include "core/solvers/solve.h"
#include "tests/support/brute_force.h"

#include <QTest>

#include <set>

using namespace tl;

namespace {

using Action = Edit::Action;
using Kind = Verdict::Kind;

constexpr int kFirstEdit = 100;

Solution solveWith(const Instance &instance, const Rules &rules, Solver solver) {
  return solve(instance, {rules, solver, 1000, 1, 0.01, TL_WORKER}, {{}, {}, 1});
}

Solution keep(const Instance &instance, const Rules &rules, const Showings &previous) {
  return solve(instance, {rules, Solver::Annealing, 1000, 1, 0.01, TL_WORKER, previous, true}, {{}, {}, 1});
}

std::vector<Edit> randomEdits(Random &random, const Instance &instance, int count, int seconds) {
  std::vector<Edit> edits;
  for (int number = kFirstEdit; int(edits.size()) < count; ++number) {
    const int label = random.below(instance.labelCount());
    Edit &edit =
        edits.emplace_back(Edit{random.chance(0.5) ? Action::Show : Action(random.below(3)), {{label}}});
    edit.number = number;
    if (label == 0 && random.chance(0.5))
      edit.names = {{0, 1}};
    if (const Time start = Time(1000) * random.below(seconds); random.chance(0.8))
      edit.span = Span{start, start + Time(1000) * (1 + random.below(3))};
    const int place = random.below(2);
    for (int p = 0; edit.action == Action::Place && p < instance.size(); ++p) {
      if (instance.presences()[p].place == place)
        edit.places.push_back(p);
    }
  }
  return edits;
}

bool holds(const Verdict &verdict) {
  return verdict.kind == Kind::Holds || verdict.kind == Kind::HoldsInPart;
}

/// Judged from the edit itself, and not from what was made of it.
bool obeys(const Edit &edit, const Instance &instance, const Showings &showings) {
  const Span span = edit.span.value_or(Span::always());
  const auto isOfName = [&](int p) {
    return std::ranges::count(edit.names[0], instance.presences()[p].label) > 0;
  };
  if (edit.action != Action::Show)
    return std::ranges::none_of(showings, [&](const Showing &showing) {
      return isOfName(showing.presence) && showing.span.overlaps(span) &&
             std::ranges::count(edit.places, showing.presence) == 0;
    });
  bool isInViewThroughout = false;
  for (int p = 0; p < instance.size(); ++p)
    isInViewThroughout |= isOfName(p) && instance.presences()[p].span.contains(span);
  return std::ranges::any_of(showings, [&](const Showing &showing) {
    return isOfName(showing.presence) &&
           (isInViewThroughout ? showing.span.contains(span) : showing.span.overlaps(span));
  });
}

void forSeeds(int count, const std::function<void(int, Random &)> &check) {
  for (int seed = 0; seed < std::max(count, qEnvironmentVariableIntValue("TL_SEEDS")); ++seed) {
    Random random(seed);
    check(seed, random);
    if (QTest::currentTestFailed())
      return qWarning("seed %d", seed);
  }
}

bool hasTooManyPins(const Instance &instance, const Rules &rules) {
  return rules.maxActive > 0 &&
         std::ranges::count(instance.visits(), true, &Instance::Visit::pinned) > rules.maxActive;
}

Instance crowd(Random &random) {
  const test::InstanceShape shape{40, 30, 400, random.chance(0.3)};
  return random.chance(0.7) ? test::randomInstanceWithPlaces(random, shape)
                            : test::randomInstance(random, {40, 30, 90, shape.withPinsAndObstacles});
}

std::set<int> changedLabels(const Instance &instance, const Showings &before, const Showings &after) {
  Showings differing;
  std::ranges::set_symmetric_difference(before, after, std::back_inserter(differing));
  std::set<int> labels;
  for (const Showing &showing : differing)
    labels.insert(instance.presences()[showing.presence].label);
  return labels;
}

/// A heavy label and a light one in one spot, and a third far away.
Instance rivals() {
  return {{{0, {0, 10'000}, 5}, {1, {0, 10'000}, 1}, {2, {0, 10'000}, 1}}, {{0, 1, {4000, 6000}}}};
}

} // namespace

class EditsTest : public QObject {
  Q_OBJECT

private slots:
  void exactWithEditsEqualsBruteForceAndEveryEditHoldsOrIsReported() {
    forSeeds(80, [](int seed, Random &random) {
      const Instance instance =
          test::randomInstanceWithPlaces(random, {3, 7, 8 + random.below(12), random.chance(0.4)});
      const Rules rules = test::randomRules(seed, random);
      if (hasTooManyPins(instance, rules))
        return;
      const std::vector<Edit> edits = randomEdits(random, instance, 1 + random.below(4), 7);
      const auto [edited, verdicts] = applyEdits(instance, edits, rules, TL_WORKER);
      const double optimum = test::BruteForceWithPlaces(edited, rules).optimum();
      for (const Solver solver : {Solver::Exact, Solver::Automatic, Solver::Annealing}) {
        const Solution solution = solveWith(edited, rules, solver);
        for (std::size_t i = 0; i < edits.size(); ++i)
          QVERIFY(!holds(verdicts[i]) || obeys(edits[i], instance, solution.showings));
        QVERIFY(solution.totalWeight <= optimum + 1e-6 &&
                solution.upperBound.value_or(optimum) >= optimum - 1e-6);
        QVERIFY(solver != Solver::Exact || (solution.optimal && solution.totalWeight >= optimum - 1e-6));
      }
      // An edit is refused only if no schedule at all has room for it.
      for (std::size_t i = 0; i < edits.size(); ++i) {
        const EditEffect effect = effectOf(edits[i], instance, rules);
        const bool isPlaceOverruled =
            verdicts[i].winner >= 0 && leaveNoPlace(edits[i], edits[verdicts[i].winner], instance);
        if (!holds(verdicts[i]) && !isPlaceOverruled && !(effect.demands.empty() && effect.closures.empty()))
          QVERIFY(test::BruteForceWithPlaces(edited.amendedBy(effect), rules).optimum() < 0);
      }
    });
  }

  void aRevisionIsValidObeysEditsAndIsLeftAloneWhenRevisedAgain() {
    forSeeds(16, [](int seed, Random &random) {
      const Instance instance = crowd(random);
      Rules rules = test::randomRules(seed, random);
      rules.maxActive *= 8;
      if (hasTooManyPins(instance, rules))
        return;
      const Showings first = solve(instance, {rules, Solver::Annealing, 0.02, 1, 0, {}}).showings;
      QCOMPARE(keep(instance, rules, first).showings, first);

      const std::vector<Edit> edits = randomEdits(random, instance, 1 + random.below(12), 30);
      const auto [edited, verdicts] = applyEdits(instance, edits, rules, TL_WORKER, first);
      const Showings second = keep(edited, rules, first).showings;
      for (std::size_t i = 0; i < edits.size(); ++i)
        QVERIFY(!holds(verdicts[i]) || obeys(edits[i], instance, second));
      QCOMPARE(keep(applyEdits(instance, edits, rules, TL_WORKER, second).instance, rules, second).showings,
               second);

      // Anything will do as the earlier schedule.
      Showings wild;
      for (int count = 0; count < 60; ++count) {
        const Time start = random.below(30'000);
        wild.push_back({random.below(instance.size()), {start, start + 1 + random.below(20'000)}});
      }
      QVERIFY(violationsOf(edited, keep(edited, rules, wild).showings, rules).empty());
    });
  }

  void aSearchFromAnEarlierScheduleEndsNoLower() {
    forSeeds(6, [](int seed, Random &random) {
      const Instance instance = crowd(random);
      const Rules rules{Model(seed % 3), 0, 1000, 0, Time(2000) * (seed % 2)};
      const Solution good = solve(instance, {rules, Solver::Annealing, 0.3, 1, 0, {}});
      const Solution next = solve(instance, {rules, Solver::Automatic, 0, 2, 0.01, TL_WORKER, good.showings});
      QVERIFY(next.totalWeight >= good.totalWeight - 1e-6);
      // The longer search is a witness that `solve` knows nothing of.
      const Solution best = solve(instance, {rules, Solver::Annealing, 1000, 3, 0, {}});
      QVERIFY(next.upperBound.value_or(0) >= best.totalWeight - 1e-6);
    });
  }

  void aLightLabelIsForcedInAndOnlyItsRivalChanges() {
    const Instance instance = rivals();
    const Rules rules;
    const Showings before = solveWith(instance, rules, Solver::Exact).showings;
    const Instance edited =
        applyEdits(instance, {{Action::Show, {{1}}, Span{5000, 5001}}}, rules, TL_WORKER).instance;
    QCOMPARE(violationsOf(edited, before, rules).at(0).kind, Violation::Kind::DemandNotMet);
    const Showings after = keep(edited, rules, before).showings;
    QCOMPARE(after[1], (Showing{1, {0, 10'000}}));
    QCOMPARE(after[0].span.length(), 4000);
    QCOMPARE(changedLabels(instance, before, after), (std::set{0, 1}));
    QVERIFY_EXCEPTION_THROWN(solveWith(edited, rules, Solver::Greedy), UnsupportedEdits);
  }

  void theLaterOfTwoEditsWinsAndTheOtherNamesIt() {
    const Span moment{5000, 5001};
    const std::vector<Verdict> verdicts = applyEdits(rivals(),
                                                     {{Action::Show, {{0}}, moment},
                                                      {Action::Hide, {{1}}},
                                                      {Action::Show, {{2}}},
                                                      {Action::Show, {{1}}, moment},
                                                      {Action::Show, {{2}}, Span{12'000, 13'000}}},
                                                     {}, TL_WORKER)
                                              .verdicts;
    for (const int loser : {0, 1})
      QVERIFY(verdicts[loser].kind == Kind::Overruled && verdicts[loser].winner == 3);
    QVERIFY(holds(verdicts[2]) && holds(verdicts[3]));
    QVERIFY(verdicts[4].kind == Kind::CannotHold && verdicts[4].hindrance.kind == Hindrance::Kind::NotInView);
  }

  void aHideLiftsAPinAndAShowDoesNot() {
    const Instance instance({{0, {0, 9000}, 1, true}, {1, {0, 9000}, 5}}, {{0, 1, {0, 9000}}});
    const Edit show{Action::Show, {{1}}};
    const Verdict refused = applyEdits(instance, {show}, {}, TL_WORKER).verdicts[0];
    QVERIFY(refused.kind == Kind::CannotHold && refused.hindrance.labels == std::vector{0});
    const Instance edited = applyEdits(instance, {{Action::Hide, {{0}}}, show}, {}, TL_WORKER).instance;
    QCOMPARE(solveWith(edited, {}, Solver::Exact).showings, (Showings{{1, {0, 9000}}}));
  }

  void aLabelThatIsToldItsPlaceTakesItFromAHeavierOne() {
    const Instance instance({{0, {0, 9000}, 1}, {0, {0, 9000}, 1, false, 1}, {1, {0, 9000}, 5}},
                            {{0, 1, {0, 9000}, 1, 0}});
    const Showings before{{0, {0, 9000}}, {2, {0, 9000}}};
    const Instance edited =
        applyEdits(instance, {{Action::Place, {{0}}, {}, {1}}}, {}, TL_WORKER, before).instance;
    QCOMPARE(keep(edited, {}, before).showings, (Showings{{1, {0, 9000}}}));
  }

  void aHiddenLabelKnowsWhatIsInItsWay() {
    using Why = Hindrance::Kind;
    const Instance instance({{0, {0, 20'000}, 1}, {1, {0, 20'000}, 5}, {2, {0, 500}, 1}},
                            {{0, 1, {4000, 6000}}, {0, 1, {6500, 8000}}}, {{0, 7, {15'000, 16'000}}});
    const Rules rules{Model::AM3, 0, 1000, 0, 2000};
    const Showings shown{{0, {8000, 15'000}}, {1, {0, 20'000}}};
    const auto at = [&](int presence, Time time) {
      return hindranceOf({presence}, {time, time + 1}, instance, shown, rules);
    };
    QVERIFY(at(0, 5000).kind == Why::InTheWay && at(0, 5000).labels == std::vector{1});
    QVERIFY(at(0, 15'500).kind == Why::InTheWay && at(0, 15'500).obstacles == std::vector{7});
    QCOMPARE(at(0, 6200).kind, Why::TooLittleTime);
    QCOMPARE(at(0, 16'500).kind, Why::Pause);
    QCOMPARE(at(2, 100).kind, Why::InViewTooBriefly);
    QCOMPARE(at(2, 600).kind, Why::NotInView);
  }
};

QTEST_APPLESS_MAIN(EditsTest)
#include "edits_test.moc"
