#include "core/model/load_profile.h"
#include "tests/support/random_instance.h"

#include <QTest>

#include <set>

using namespace tl;
using Kind = Violation::Kind;

namespace {

std::set<Kind> kindsOf(const Instance &instance, const std::vector<Activity> &activities,
                       const Rules &rules = {}) {
  std::set<Kind> kinds;
  for (const Violation &violation : validate(instance, activities, rules).violations)
    kinds.insert(violation.kind);
  return kinds;
}

} // namespace

class ModelTest : public QObject {
  Q_OBJECT

private slots:
  void conflictsAreMergedAndCutToPresences() {
    const Instance instance({{0, {0, 10}}, {0, {20, 30}}, {1, {5, 25}}},
                            {{1, 0, {2, 8}}, {0, 1, {8, 28}}, {0, 1, {29, 29}}});
    QCOMPARE(instance.conflicts().size(), 2U);
    QCOMPARE(instance.conflicts()[0].span, (Span{5, 10}));
    QCOMPARE(instance.conflicts()[1].span, (Span{20, 25}));
  }

  void brokenInstancesAreRefused() {
    QVERIFY_EXCEPTION_THROWN(Instance({{0, {0, 10}}, {0, {9, 12}}}, {}), InvalidInstance);
    QVERIFY_EXCEPTION_THROWN(Instance({{0, {0, 10}, NAN}}, {}), InvalidInstance);
    QVERIFY_EXCEPTION_THROWN(Instance({{0, {5, 5}}}, {}), InvalidInstance);
    QVERIFY_EXCEPTION_THROWN(Instance({{0, {0, 10}}}, {{0, 1, {0, 5}}}), InvalidInstance);
  }

  void theHeaviestIndependentSetOfLemmaOneIsInvalid() {
    const Instance instance = test::lemmaExample();
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}, {1, {2000, 9000}}, {2, {6000, 8000}}}),
             {Kind::StartWithoutCause});
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}, {1, {2000, 9000}}, {2, {2000, 3000}}}), {});
    QCOMPARE(test::BruteForce(instance, {}).optimum(), 44.0);
  }

  void eachKindOfBrokenScheduleIsRejected() {
    const Instance instance = test::lemmaExample();
    const Activity a{0, {0, 8000}};
    const Activity b{1, {2000, 9000}};
    QCOMPARE(kindsOf(instance, {{0, {0, 8001}}}), {Kind::OutsidePresence});
    QCOMPARE(kindsOf(instance, {{7, {0, 8000}}}), {Kind::OutsidePresence});
    QCOMPARE(kindsOf(instance, {a, a}), {Kind::SecondActivity});
    QCOMPARE(kindsOf(instance, {a, b}), {Kind::Overlap});
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}}), {Kind::EndWithoutCause});
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}, b}, {Model::AM2}), {});
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}, b}, {Model::AM1}), {Kind::EndsEarly});
    QCOMPARE(kindsOf(instance, {{0, {6000, 8000}}, b}), {});
    QCOMPARE(kindsOf(instance, {{0, {6000, 8000}}, b}, {Model::AM2}), {Kind::StartsLate});
    QCOMPARE(kindsOf(instance, {{0, {6000, 8000}}, b}, {Model::AM3, 0, 2001}), {Kind::TooShort});
    QCOMPARE(kindsOf(instance, {{0, {0, 5000}}, b}, {Model::AM3, 1}), {Kind::TooManyActive});
  }

  void pinsObstaclesAndPausesAreChecked() {
    const Instance instance(
        {{0, {0, 4000}}, {0, {5000, 9000}}, {1, {0, 500}, 1, true}, {2, {0, 500}, 1, true}},
        {{1, 2, {0, 500}}}, {{0, 0, {7000, 9000}}, {1, 0, {0, 500}}});
    const std::vector<Activity> valid{{0, {0, 4000}}, {0, {5000, 7000}}, {1, {0, 500}}, {2, {0, 500}}};
    QCOMPARE(kindsOf(instance, valid, {Model::AM2, 3, 1000, 1000}), {});
    QCOMPARE(kindsOf(instance, valid, {Model::AM2, 3, 1000, 1001}), {Kind::HiddenTooBriefly});
    QCOMPARE(kindsOf(instance, valid, {Model::AM2, 2}), {Kind::TooManyActive});
    QCOMPARE(kindsOf(instance, {{0, {5000, 9000}}, valid[2], valid[3]}), {Kind::CoversObstacle});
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
