#include "core/solvers/apply_edits.h"
#include "tests/support/brute_force.h"
#include "tests/support/solving.h"

#include <set>

using namespace tl;
using namespace tl::test;

namespace {

using Action = Edit::Action;
using Kind = Verdict::Kind;

constexpr int kFirstEdit = 100;

/// Revises the previous showings, with no search.
Solution keep(const Instance &instance, const Rules &rules, const Showings &previous) {
  return solveUntimed(instance, {.rules = rules,
                                 .solver = Solver::Annealing,
                                 .timeLimit = 1000,
                                 .workerPath = TL_WORKER,
                                 .previous = previous,
                                 .keepsPrevious = true});
}

std::vector<Edit> randomEdits(Random &random, const Instance &instance, int count, int seconds) {
  std::vector<Edit> edits;
  for (int number = kFirstEdit; int(edits.size()) < count; ++number) {
    const int label = random.below(instance.labelCount());
    const Action action = random.chance(0.5) ? Action::Show : Action(random.below(3));
    Edit &edit = edits.emplace_back(Edit{.action = action, .names = {{label}}, .number = number});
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

/// Judges by the edit itself, and not by the demands and closures that were made of it.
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

/// Makes a test run twice: under the usual rules, and with a cost of changes and a reading speed.
void addRowsForReadingRules() {
  QTest::addColumn<bool>("hasReadingRules");
  QTest::newRow("usual rules") << false;
  QTest::newRow("reading rules") << true;
}

void forSeeds(int count, const std::function<void(int, Random &)> &check) {
  forEachSeed(seedCount(count), [&](int seed) {
    Random random(seed);
    check(seed, random);
  });
}

bool hasTooManyPins(const Instance &instance, const Rules &rules) {
  return rules.maxActive > 0 &&
         std::ranges::count(instance.visits(), true, &Instance::Visit::pinned) > rules.maxActive;
}

Instance crowd(Random &random, bool withTexts = false) {
  InstanceShape shape{.labels = 40,
                      .seconds = 30,
                      .conflicts = 400,
                      .withPinsAndObstacles = random.chance(0.3),
                      .withTexts = withTexts};
  if (random.chance(0.7))
    return randomInstanceWithPlaces(random, shape);
  shape.conflicts = 90;
  return randomInstance(random, shape);
}

std::set<int> changedLabels(const Instance &instance, const Showings &before, const Showings &after) {
  Showings differing;
  std::ranges::set_symmetric_difference(before, after, std::back_inserter(differing));
  std::set<int> labels;
  for (const Showing &showing : differing)
    labels.insert(instance.presences()[showing.presence].label);
  return labels;
}

/// Returns a heavy label and a light one that meet, and a third that is far away.
Instance heavyAndLight() {
  return {{{.label = 0, .span = {0, 10'000}, .weight = 5},
           {.label = 1, .span = {0, 10'000}, .weight = 1},
           {.label = 2, .span = {0, 10'000}, .weight = 1}},
          {{.labelA = 0, .labelB = 1, .span = {4000, 6000}}}};
}

} // namespace

class EditsTest : public QObject {
  Q_OBJECT

private slots:
  void exactWithEditsEqualsBruteForceAndEveryEditHoldsOrIsReported_data() { addRowsForReadingRules(); }
  void exactWithEditsEqualsBruteForceAndEveryEditHoldsOrIsReported() {
    QFETCH(bool, hasReadingRules);
    forSeeds(80, [&](int seed, Random &random) {
      const Instance instance = randomInstanceWithPlaces(random, {.labels = 3,
                                                                  .seconds = 7,
                                                                  .conflicts = 8 + random.below(12),
                                                                  .withPinsAndObstacles = random.chance(0.4),
                                                                  .withTexts = hasReadingRules});
      Rules rules = randomRules(seed, random);
      if (hasReadingRules)
        rules = withRandomReadingRules(rules, random);
      if (hasTooManyPins(instance, rules))
        return;
      const std::vector<Edit> edits = randomEdits(random, instance, 1 + random.below(4), 7);
      const auto [edited, verdicts] = applyEdits(instance, edits, rules, TL_WORKER);
      const double optimum = BruteForceWithPlaces(edited, rules).optimum();
      for (const Solver solver : {Solver::Exact, Solver::Automatic, Solver::Annealing}) {
        const Solution solution = solveFully(edited, rules, solver);
        for (std::size_t i = 0; i < edits.size(); ++i)
          QVERIFY(!holds(verdicts[i]) || obeys(edits[i], instance, solution.showings));
        VERIFY_THAT(solution.totalWeight, <=, optimum + 1e-6);
        VERIFY_THAT(solution.upperBound.value_or(optimum), >=, optimum - 1e-6);
        if (solver == Solver::Exact) {
          QVERIFY(solution.optimal);
          VERIFY_THAT(solution.totalWeight, >=, optimum - 1e-6);
        }
      }
      // An edit is refused only if no schedule at all has room for it.
      for (std::size_t i = 0; i < edits.size(); ++i) {
        const EditEffect effect = effectOf(edits[i], instance, rules);
        const bool isPlaceOverruled =
            verdicts[i].winner >= 0 && leaveNoPlace(edits[i], edits[verdicts[i].winner], instance);
        if (!holds(verdicts[i]) && !isPlaceOverruled && !(effect.demands.empty() && effect.closures.empty()))
          VERIFY_THAT(BruteForceWithPlaces(edited.amendedBy(effect), rules).optimum(), ==, kNoSchedule);
      }
    });
  }

  void aRevisionIsValidObeysEditsAndIsLeftAloneWhenRevisedAgain_data() { addRowsForReadingRules(); }
  void aRevisionIsValidObeysEditsAndIsLeftAloneWhenRevisedAgain() {
    QFETCH(bool, hasReadingRules);
    forSeeds(16, [&](int seed, Random &random) {
      const Instance instance = crowd(random, hasReadingRules);
      Rules rules = randomRules(seed, random);
      if (hasReadingRules)
        rules = withRandomReadingRules(rules, random);
      rules.maxActive *= 8;
      if (hasTooManyPins(instance, rules))
        return;
      const Showings first =
          solveUntimed(instance, {.rules = rules, .solver = Solver::Annealing, .timeLimit = 0.02}).showings;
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
        wild.push_back(
            {.presence = random.below(instance.size()), .span = {start, start + 1 + random.below(20'000)}});
      }
      QCOMPARE(violationsOf(edited, keep(edited, rules, wild).showings, rules).size(), 0U);
    });
  }

  void aSearchFromAnEarlierScheduleEndsNoLower() {
    forSeeds(6, [](int seed, Random &random) {
      const Instance instance = crowd(random);
      const Rules rules{.model = Model(seed % 3), .returnAfter = Time(2000) * (seed % 2)};
      const Solution good =
          solveUntimed(instance, {.rules = rules, .solver = Solver::Annealing, .timeLimit = 0.3});
      const Solution next = solveUntimed(
          instance,
          {.rules = rules, .timeLimit = 0, .seed = 2, .workerPath = TL_WORKER, .previous = good.showings});
      VERIFY_THAT(next.totalWeight, >=, good.totalWeight - 1e-6);
      // The bound must also hold for a longer search, of which that run knows nothing.
      const Solution best =
          solveUntimed(instance, {.rules = rules, .solver = Solver::Annealing, .timeLimit = 1000, .seed = 3});
      VERIFY_THAT(next.upperBound.value_or(0), >=, best.totalWeight - 1e-6);
    });
  }

  void aLightLabelIsForcedInAndOnlyItsNeighbourChanges() {
    const Instance instance = heavyAndLight();
    const Rules rules;
    const Showings before = solveFully(instance, rules, Solver::Exact).showings;
    const Instance edited =
        applyEdits(instance, {{.action = Action::Show, .names = {{1}}, .span = Span{5000, 5001}}}, rules,
                   TL_WORKER)
            .instance;
    QCOMPARE(violationsOf(edited, before, rules).at(0).kind, Violation::Kind::DemandNotMet);
    const Showings after = keep(edited, rules, before).showings;
    QCOMPARE(after[1], (Showing{.presence = 1, .span = {0, 10'000}}));
    QCOMPARE(after[0].span.length(), 4000);
    QCOMPARE(changedLabels(instance, before, after), (std::set{0, 1}));
    QVERIFY_EXCEPTION_THROWN(solveFully(edited, rules, Solver::Greedy), UnsupportedEdits);
  }

  void theLaterOfTwoEditsWinsAndTheOtherNamesIt() {
    const Span moment{5000, 5001};
    const std::vector<Edit> edits{{.action = Action::Show, .names = {{0}}, .span = moment},
                                  {.action = Action::Hide, .names = {{1}}},
                                  {.action = Action::Show, .names = {{2}}},
                                  {.action = Action::Show, .names = {{1}}, .span = moment},
                                  {.action = Action::Show, .names = {{2}}, .span = Span{12'000, 13'000}}};
    const std::vector<Verdict> verdicts = applyEdits(heavyAndLight(), edits, Rules(), TL_WORKER).verdicts;
    for (const int loser : {0, 1}) {
      QCOMPARE(verdicts[loser].kind, Kind::Overruled);
      QCOMPARE(verdicts[loser].winner, 3);
    }
    QVERIFY(holds(verdicts[2]));
    QVERIFY(holds(verdicts[3]));
    QCOMPARE(verdicts[4].kind, Kind::CannotHold);
    QCOMPARE(verdicts[4].hindrance.kind, Hindrance::Kind::NotInView);
  }

  void aHideLiftsAPinAndAShowDoesNot() {
    const Instance instance({{.label = 0, .span = {0, 9000}, .weight = 1, .pinned = true},
                             {.label = 1, .span = {0, 9000}, .weight = 5}},
                            {{.labelA = 0, .labelB = 1, .span = {0, 9000}}});
    const Edit show{.action = Action::Show, .names = {{1}}};
    const Verdict refused = applyEdits(instance, {show}, {}, TL_WORKER).verdicts[0];
    QCOMPARE(refused.kind, Kind::CannotHold);
    QCOMPARE(refused.hindrance.labels, std::vector{0});
    const Instance edited =
        applyEdits(instance, {{.action = Action::Hide, .names = {{0}}}, show}, {}, TL_WORKER).instance;
    QCOMPARE(solveFully(edited, {}, Solver::Exact).showings, (Showings{{.presence = 1, .span = {0, 9000}}}));
  }

  void aLabelThatIsToldItsPlaceTakesItFromAHeavierOne() {
    const Instance instance({{.label = 0, .span = {0, 9000}, .weight = 1},
                             {.label = 0, .span = {0, 9000}, .weight = 1, .place = 1},
                             {.label = 1, .span = {0, 9000}, .weight = 5}},
                            {{.labelA = 0, .labelB = 1, .span = {0, 9000}, .placeA = 1}});
    const Showings before{{.presence = 0, .span = {0, 9000}}, {.presence = 2, .span = {0, 9000}}};
    const Instance edited = applyEdits(instance, {{.action = Action::Place, .names = {{0}}, .places = {1}}},
                                       {}, TL_WORKER, before)
                                .instance;
    QCOMPARE(keep(edited, {}, before).showings, (Showings{{.presence = 1, .span = {0, 9000}}}));
  }

  void aHiddenLabelKnowsWhatIsInItsWay() {
    using Why = Hindrance::Kind;
    const Instance instance(
        {{.label = 0, .span = {0, 20'000}, .weight = 1},
         {.label = 1, .span = {0, 20'000}, .weight = 5},
         {.label = 2, .span = {0, 500}, .weight = 1}},
        {{.labelA = 0, .labelB = 1, .span = {4000, 6000}}, {.labelA = 0, .labelB = 1, .span = {6500, 8000}}},
        {{.label = 0, .obstacle = 7, .span = {15'000, 16'000}}});
    const Rules rules{.returnAfter = 2000};
    const Showings shown{{.presence = 0, .span = {8000, 15'000}}, {.presence = 1, .span = {0, 20'000}}};
    const auto at = [&](int presence, Time time) {
      return hindranceOf({presence}, {time, time + 1}, instance, shown, rules);
    };
    QCOMPARE(at(0, 5000).kind, Why::InTheWay);
    QCOMPARE(at(0, 5000).labels, std::vector{1});
    QCOMPARE(at(0, 15'500).kind, Why::InTheWay);
    QCOMPARE(at(0, 15'500).obstacles, std::vector{7});
    QCOMPARE(at(0, 6200).kind, Why::TooLittleTime);
    QCOMPARE(at(0, 16'500).kind, Why::Pause);
    QCOMPARE(at(2, 100).kind, Why::InViewTooBriefly);
    QCOMPARE(at(2, 600).kind, Why::NotInView);
  }

  void thousandsOfPlainContradictionsAreAllJudged() {
    constexpr int kPairs = 2000;
    std::vector<Presence> presences;
    std::vector<LabelConflict> conflicts;
    std::vector<Edit> edits;
    for (int label = 0; label < 2 * kPairs; ++label) {
      presences.push_back({.label = label, .span = {0, 9000}});
      if (label % 2 == 1)
        conflicts.push_back({.labelA = label - 1, .labelB = label, .span = {0, 9000}});
      edits.push_back({.action = Action::Show, .names = {{label}}, .number = kFirstEdit + label});
    }
    const EditedInstance edited = applyEditsWithin(0, Instance(presences, conflicts), edits, {}, TL_WORKER);
    for (int edit = 0; edit < 2 * kPairs; edit += 2) {
      QCOMPARE(edited.verdicts[edit].winner, edit + 1);
      QCOMPARE(edited.verdicts[edit + 1].kind, Kind::Holds);
    }
  }

  void editsThatTheTimeDoesNotReachHoldIfTheyFindRoom() {
    // In each trio, any two labels can be shown at their two places, but not all three.
    constexpr int kTrios = 600;
    std::vector<Presence> presences;
    std::vector<LabelConflict> conflicts;
    std::vector<Edit> edits;
    for (int label = 0; label < 3 * kTrios; ++label) {
      for (const int place : {0, 1}) {
        presences.push_back({.label = label, .span = {0, 9000}, .place = place});
        for (int other = label - label % 3; other < label; ++other)
          conflicts.push_back(
              {.labelA = other, .labelB = label, .span = {0, 9000}, .placeA = place, .placeB = place});
      }
      edits.push_back({.action = Action::Show, .names = {{label}}, .number = kFirstEdit + label});
    }
    const EditedInstance edited = applyEditsWithin(0, Instance(presences, conflicts), edits, {}, TL_WORKER);
    QVERIFY(std::ranges::count(edited.verdicts, Kind::NotJudged, &Verdict::kind) > 0);
    for (int edit = 0; edit < 3 * kTrios; ++edit)
      QCOMPARE(holds(edited.verdicts[edit]), edit % 3 > 0);
    QCOMPARE(violationsOf(edited.instance, edited.instance.example(), {}).size(), 0U);
    QCOMPARE(keep(edited.instance, {}, {}).showings.size(), std::size_t(2 * kTrios));
  }

  void judgingHearsACancel() {
    const Instance instance({{.label = 0, .span = {0, 9000}}}, std::vector<LabelConflict>());
    const Control cancelled{[] { return true; }, {}};
    QVERIFY_EXCEPTION_THROWN(
        applyEdits(instance, {{.action = Action::Hide, .names = {{0}}}}, {}, TL_WORKER, {}, cancelled),
        Cancelled);
  }
};

QTEST_APPLESS_MAIN(EditsTest)
#include "edits_test.moc"
