#include "core/model/load_profile.h"
#include "tests/support/brute_force.h"
#include "tests/support/number_checks.h"

#include <optional>
#include <set>

using namespace tl;
using Kind = Violation::Kind;

namespace {

std::set<Kind> kindsOf(const Instance &instance, const std::vector<Activity> &activities,
                       const Rules &rules = {}) {
  std::set<Kind> kinds;
  for (const Violation &violation : checkActivities(instance, activities, rules).violations)
    kinds.insert(violation.kind);
  return kinds;
}

/// Returns why no instance can be made of these, or nothing if one can.
std::optional<InvalidInstance::Fault> faultOf(const std::vector<Presence> &presences,
                                              const std::vector<LabelConflict> &conflicts = {}) {
  try {
    const Instance instance(presences, conflicts);
    return std::nullopt;
  } catch (const InvalidInstance &error) {
    return error.fault;
  }
}

} // namespace

class ModelTest : public QObject {
  Q_OBJECT

private slots:
  void conflictsAreMergedAndCutToPresences() {
    const Instance instance(
        {{.label = 0, .span = {0, 10}}, {.label = 0, .span = {20, 30}}, {.label = 1, .span = {5, 25}}},
        {{.labelA = 1, .labelB = 0, .span = {2, 8}},
         {.labelA = 0, .labelB = 1, .span = {8, 28}},
         {.labelA = 0, .labelB = 1, .span = {29, 29}}});
    QCOMPARE(instance.conflicts().size(), 2U);
    QCOMPARE(instance.conflicts()[0].span, (Span{5, 10}));
    QCOMPARE(instance.conflicts()[1].span, (Span{20, 25}));
  }

  void brokenInstancesAreRefused() {
    using Fault = InvalidInstance::Fault;
    const Presence sound{.label = 0, .span = {0, 10}};
    QCOMPARE(faultOf({sound, {.label = 0, .span = {9, 12}}}), Fault::OverlappingPresences);
    QCOMPARE(faultOf({{.label = 0, .span = {0, 10}, .weight = NAN}}), Fault::BadWeight);
    QCOMPARE(faultOf({{.label = 0, .span = {5, 5}}}), Fault::EmptyPresence);
    QCOMPARE(faultOf({sound}, {{.labelA = 0, .labelB = 1, .span = {0, 5}}}), Fault::UnknownLabel);
  }

  void theHeaviestIndependentSetOfLemmaOneIsInvalid() {
    const Instance instance = test::lemmaExample();
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}},
                                {.label = 1, .span = {2000, 9000}},
                                {.label = 2, .span = {6000, 8000}}}),
             {Kind::StartWithoutCause});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}},
                                {.label = 1, .span = {2000, 9000}},
                                {.label = 2, .span = {2000, 3000}}}),
             {});
    QCOMPARE(test::BruteForce(instance, {}).optimum(), 44.0);
  }

  void eachKindOfBrokenScheduleIsRejected() {
    const Instance instance = test::lemmaExample();
    const Activity a{.label = 0, .span = {0, 8000}};
    const Activity b{.label = 1, .span = {2000, 9000}};
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 8001}}}), {Kind::OutsidePresence});
    QCOMPARE(kindsOf(instance, {{.label = 7, .span = {0, 8000}}}), {Kind::OutsidePresence});
    QCOMPARE(kindsOf(instance, {a, a}), {Kind::SecondActivity});
    QCOMPARE(kindsOf(instance, {a, b}), {Kind::Overlap});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}}}), {Kind::EndWithoutCause});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}}, b}, {.model = Model::AM2}), {});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}}, b}, {.model = Model::AM1}),
             {Kind::EndsEarly});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {6000, 8000}}, b}), {});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {6000, 8000}}, b}, {.model = Model::AM2}),
             {Kind::StartsLate});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {6000, 8000}}, b}, {.minDuration = 2001}),
             {Kind::TooShort});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {0, 5000}}, b}, {.maxActive = 1}),
             {Kind::TooManyActive});
  }

  void pinsObstaclesAndPausesAreChecked() {
    const Instance instance({{.label = 0, .span = {0, 4000}},
                             {.label = 0, .span = {5000, 9000}},
                             {.label = 1, .span = {0, 500}, .weight = 1, .pinned = true},
                             {.label = 2, .span = {0, 500}, .weight = 1, .pinned = true}},
                            {{.labelA = 1, .labelB = 2, .span = {0, 500}}},
                            {{.label = 0, .span = {7000, 9000}}, {.label = 1, .span = {0, 500}}});
    const std::vector<Activity> valid{{.label = 0, .span = {0, 4000}},
                                      {.label = 0, .span = {5000, 7000}},
                                      {.label = 1, .span = {0, 500}},
                                      {.label = 2, .span = {0, 500}}};
    QCOMPARE(kindsOf(instance, valid, {.model = Model::AM2, .maxActive = 3, .minHidden = 1000}), {});
    QCOMPARE(kindsOf(instance, valid, {.model = Model::AM2, .maxActive = 3, .minHidden = 1001}),
             {Kind::HiddenTooBriefly});
    QCOMPARE(kindsOf(instance, valid, {.model = Model::AM2, .maxActive = 2}), {Kind::TooManyActive});
    QCOMPARE(kindsOf(instance, {{.label = 0, .span = {5000, 9000}}, valid[2], valid[3]}),
             {Kind::CoversObstacle});
    QCOMPARE(kindsOf(instance, {valid[2]}), {Kind::PinNotShown});
  }

  void aLoadProfileCountsLikeAnArray() {
    Random random(3);
    LoadProfile profile;
    std::vector<int> counts(50);
    for (int step = 0; step < 300; ++step) {
      const Span span{random.below(50), random.below(50)};
      const int amount = random.chance(0.5) ? 1 : -1;
      profile.add(span, amount);
      for (int instant = 0; instant < 50; ++instant) {
        counts[instant] += span.contains(instant) ? amount : 0;
        QCOMPARE(profile.at(instant), counts[instant]);
      }
    }
  }
};

QTEST_APPLESS_MAIN(ModelTest)
#include "model_test.moc"
