#include "core/solvers/apply_edits.h"
#include "core/solvers/problem/problem.h"
#include "tests/support/random_instance.h"
#include "tests/support/solving.h"

using namespace tl;

namespace {

constexpr int kSeconds = 20;

Instance anyInstance(Random &random, int labels, bool withTexts = false) {
  const test::InstanceShape shape{.labels = labels,
                                  .seconds = kSeconds,
                                  .conflicts = labels * (1 + random.below(6)),
                                  .withPinsAndObstacles = random.chance(0.5),
                                  .withTexts = withTexts};
  return random.chance(0.6) ? test::randomInstanceWithPlaces(random, shape)
                            : test::randomInstance(random, shape);
}

Rules anyRules(Random &random, int labels) {
  return {.model = random.chance(0.5) ? Model::AM3 : Model(random.below(2)),
          .maxActive = random.chance(0.5) ? 1 + random.below(labels) : 0,
          .minDuration = Time(500) * random.below(8),
          .minHidden = random.chance(0.4) ? Time(1000) * random.below(6) : 0,
          .returnAfter = random.chance(0.6) ? Time(500) * (1 + random.below(8)) : 0,
          .returnCost = Time(1000) * random.below(5)};
}

std::vector<Edit> anyEdits(Random &random, const Instance &instance) {
  std::vector<Edit> edits(random.chance(0.5) ? 0 : 1 + random.below(4));
  int number = 100;
  for (Edit &edit : edits) {
    edit = {.action = Edit::Action(random.below(3)),
            .names = {{random.below(instance.labelCount())}},
            .number = number++};
    if (const Time start = Time(1000) * random.below(kSeconds); random.chance(0.7))
      edit.span = Span{start, start + Time(1000) * (1 + random.below(5))};
    const int place = random.below(2);
    for (int p = 0; edit.action == Edit::Action::Place && p < instance.size(); ++p) {
      if (instance.presences()[p].place == place)
        edit.places.push_back(p);
    }
  }
  return edits;
}

/// Returns showings that overlap, repeat, are empty, and reach out of their presences.
Showings wildShowings(Random &random, const Instance &instance) {
  Showings showings(random.below(3 * std::size_t(instance.size())));
  for (Showing &showing : showings) {
    const Time start = Time(500) * (random.below(2 * kSeconds) - 2);
    showing.presence = random.below(instance.size());
    showing.span = random.chance(0.4) ? instance.presences()[showing.presence].span
                                      : Span{start, start + Time(500) * random.below(kSeconds)};
  }
  return showings;
}

/// Solves with a clock that moves only when it is read, so that a seed is cut off at the same point on every
/// machine.
Solution planWith(const Instance &instance, const Rules &rules, std::optional<Showings> previous = {},
                  bool keeps = false, Solver solver = Solver::Annealing, double seconds = 1000) {
  constexpr double kSecondsPerReading = 1e-5;
  std::atomic<int> readings = 0;
  return solveWithTimer(instance,
                        {.rules = rules,
                         .solver = solver,
                         .timeLimit = seconds,
                         .workerPath = TL_WORKER,
                         .previous = std::move(previous),
                         .keepsPrevious = keeps},
                        test::onThreads(1), [&] { return kSecondsPerReading * readings++; });
}

/// Each rule is drawn anew with this chance. One changed rule leaves the faults that are hardest to see.
Rules withChanges(const Rules &rules, double chance, Random &random, int labels) {
  const Rules other = anyRules(random, labels);
  const auto either = [&](auto Rules::*rule) { return random.chance(chance) ? other.*rule : rules.*rule; };
  return {.model = either(&Rules::model),
          .maxActive = either(&Rules::maxActive),
          .minDuration = either(&Rules::minDuration),
          .minHidden = either(&Rules::minHidden),
          .returnAfter = either(&Rules::returnAfter),
          .returnCost = either(&Rules::returnCost)};
}

/// Returns a plan of this instance or of another one. Some or all of its showings may be wild ones.
Showings anyEarlierShowings(Random &random, const Instance &instance, const Rules &rules, int labels) {
  Showings wild = wildShowings(random, instance);
  if (random.chance(0.2))
    return wild;
  wild.resize(random.chance(0.2) ? std::min<std::size_t>(wild.size(), 2) : 0);
  const Instance earlier = random.chance(0.8) ? instance : anyInstance(random, labels);
  try {
    Showings showings = planWith(earlier, rules, {}, false, Solver::Annealing, 0.005).showings;
    showings.insert(showings.end(), wild.begin(), wild.end());
    return showings;
  } catch (const TooManyPins &) {
    return wild;
  }
}

/// Returns labels of the weights 1 to 5 that pass through the view, each of which meets a few others.
Instance passingLabels(Random &random) {
  constexpr int kLabels = 80;
  std::vector<Presence> presences;
  std::vector<LabelConflict> conflicts;
  for (int label = 0; label < kLabels; ++label) {
    const Time start = Time(400) * label;
    presences.push_back({.label = label,
                         .span = {start, start + 6000 + random.below(10'000)},
                         .weight = 1.0 + random.below(5)});
    const Time meeting = start + random.below(8000);
    if (label > 0)
      conflicts.push_back({.labelA = label,
                           .labelB = std::max(0, label - 1 - random.below(5)),
                           .span = {meeting, meeting + 3000}});
  }
  return {presences, conflicts};
}

double meanOnScreen(const Instance &instance, const Solution &solution) {
  return summaryOf(instance, solution.showings, instance.extent()).meanOnScreen;
}

} // namespace

class ReplanningTest : public QObject {
  Q_OBJECT

private slots:
  void anyEarlierShowingsGiveAValidPlanUnderAnyRules_data() {
    QTest::addColumn<bool>("hasReadingRules");
    QTest::newRow("usual rules") << false;
    QTest::newRow("reading rules") << true;
  }
  void anyEarlierShowingsGiveAValidPlanUnderAnyRules() {
    QFETCH(bool, hasReadingRules);
    const auto completed = [&](const Rules &rules, Random &random) {
      return hasReadingRules ? test::withRandomReadingRules(rules, random) : rules;
    };
    for (int seed = 0; seed < test::seedCount(150); ++seed) {
      Random random(seed);
      const int labels = 3 + random.below(random.chance(0.2) ? 40 : 10);
      const Instance instance = anyInstance(random, labels, hasReadingRules);
      const Rules earlierRules = completed(anyRules(random, labels), random);
      const Showings earlier = anyEarlierShowings(random, instance, earlierRules, labels);
      const Rules rules =
          completed(withChanges(earlierRules, random.chance(0.7) ? 0.3 : 1, random, labels), random);
      const bool keeps = random.chance(0.7);
      try {
        const Instance edited =
            applyEdits(instance, anyEdits(random, instance), rules, TL_WORKER, keeps ? earlier : Showings())
                .instance;
        const Solver solver{random.below(3)};
        const double seconds = 0.004 * random.below(4);
        const Showings showings = planWith(edited, rules, earlier, keeps, solver, seconds).showings;
        QCOMPARE(violationsOf(edited, showings, rules).size(), 0U);
      } catch (const TooManyPins &error) {
        VERIFY_THAT(error.count, >, rules.maxActive);
      } catch (const std::exception &error) {
        QFAIL(qPrintable(QString("seed %1: %2").arg(seed).arg(error.what())));
      }
    }
  }

  void aLowerLimitKeepsTheHeaviestLabels() {
    std::vector<Presence> presences;
    presences.reserve(6);
    for (int label = 0; label < 6; ++label)
      presences.push_back({.label = label, .span = {0, 9000}, .weight = 1.0 + (label * 5) % 6});
    const Instance instance(presences, std::vector<LabelConflict>());
    const Showings all = planWith(instance, {}).showings;
    QCOMPARE(all.size(), 6U);
    for (const bool keeps : {true, false})
      QCOMPARE(planWith(instance, {.maxActive = 2}, all, keeps).showings,
               (Showings{{.presence = 1, .span = {0, 9000}}, {.presence = 2, .span = {0, 9000}}}));
  }

  void aLimitThatIsPassedForAMomentChangesOnlyTheLightestLabelThere() {
    const Instance instance({{.label = 0, .span = {0, 5000}, .weight = 3},
                             {.label = 1, .span = {0, 5000}, .weight = 2},
                             {.label = 2, .span = {4000, 6000}, .weight = 1},
                             {.label = 3, .span = {7000, 9000}, .weight = 1}},
                            std::vector<LabelConflict>());
    const Showings all = planWith(instance, {}).showings;
    QCOMPARE(planWith(instance, {.maxActive = 2}, all, true).showings, (Showings{all[0], all[1], all[3]}));
  }

  void aReturnThatIsNowTooShortGoes() {
    const Instance instance(
        {{.label = 0, .span = {0, 8000}, .weight = 1}, {.label = 1, .span = {0, 8000}, .weight = 9}},
        {{.labelA = 0, .labelB = 1, .span = {4000, 5000}}});
    Rules rules{.minDuration = 1000, .returnAfter = 3000, .returnCost = 0};
    const Showings earlier = planWith(instance, rules).showings;
    QCOMPARE(earlier, (Showings{{.presence = 0, .span = {0, 4000}},
                                {.presence = 0, .span = {7000, 8000}},
                                {.presence = 1, .span = {0, 8000}}}));
    rules.minDuration = 2000;
    QCOMPARE(planWith(instance, rules, earlier, true).showings,
             (Showings{{.presence = 0, .span = {0, 4000}}, {.presence = 1, .span = {0, 8000}}}));
  }

  void aNewPinTakesItsRoomUnderTheLimit() {
    const Instance instance({{.label = 0, .span = {0, 9000}, .weight = 5},
                             {.label = 1, .span = {0, 9000}, .weight = 3},
                             {.label = 2, .span = {0, 9000}, .weight = 1, .pinned = true}},
                            std::vector<LabelConflict>());
    QCOMPARE(planWith(instance, {.maxActive = 2},
                      Showings{{.presence = 0, .span = {0, 9000}}, {.presence = 1, .span = {0, 9000}}}, true)
                 .showings,
             (Showings{{.presence = 0, .span = {0, 9000}}, {.presence = 2, .span = {0, 9000}}}));
  }

  void underALowerLimitThePlanIsNearlyAsFullAndAsHeavyAsAFreshOne() {
    test::forEachSeed(6, [](int seed) {
      Random random(seed);
      const Instance instance = passingLabels(random);
      Rules rules{.model = Model(seed % 3), .returnAfter = Time(2000) * (seed % 2)};
      const Showings earlier = planWith(instance, rules).showings;
      rules.maxActive = 3 + seed;
      const Solution fresh = planWith(instance, rules);
      for (const bool keeps : {true, false}) {
        const Solution again = planWith(instance, rules, earlier, keeps);
        const double weight = again.totalWeight / fresh.totalWeight;
        const double fullness = meanOnScreen(instance, again) / meanOnScreen(instance, fresh);
        VERIFY_THAT(weight, >=, keeps ? 0.9 : 0.98);
        VERIFY_THAT(fullness, >=, 0.9);
        QCOMPARE(planWith(instance, rules, again.showings, true).showings, again.showings);
      }
    });
  }
};

QTEST_APPLESS_MAIN(ReplanningTest)
#include "replanning_test.moc"
