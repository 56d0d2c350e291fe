#include "core/compat/schedule.h"
#include "tests/support/random_instance.h"
#include "tests/support/solving.h"

using namespace tl;

/// The first release's form of a schedule. Every other test of the solvers uses Showings, as the product
/// does.
class ScheduleAdapterTest : public QObject {
  Q_OBJECT

private slots:
  void aScheduleSaysWhatItsShowingsSay() {
    const Instance instance = test::lemmaExample();
    const Schedule schedule{{0, 5000}, {2000, 9000}, {}};
    const Showings showings{{.presence = 0, .span = {0, 5000}}, {.presence = 1, .span = {2000, 9000}}};
    QCOMPARE(showingsOf(schedule), showings);
    QCOMPARE(scheduleOf(instance, showings), schedule);
    QCOMPARE(totalWeight(instance, schedule), 43.0);
    QCOMPARE(summarize(instance, schedule, instance.extent()).labelsShown, 2);
    QCOMPARE(validate(instance, schedule, Rules()).size(), 0U);
    QCOMPARE(validate(instance, schedule, {.model = Model::AM1}).at(0).kind, Violation::Kind::EndsEarly);
    const std::vector<Causes> causes = findCauses(instance, schedule);
    QCOMPARE(causes.at(0).end.kind, Cause::Kind::Witness);
    QCOMPARE(causes.at(2).end.kind, Cause::Kind::None);
  }

  void aScheduleKeepsOnlyTheFirstShowingOfALabelThatReturns() {
    const Instance instance(
        {{.label = 0, .span = {0, 20'000}, .weight = 1}, {.label = 1, .span = {0, 20'000}, .weight = 9}},
        {{.labelA = 0, .labelB = 1, .span = {8000, 9000}}});
    const Rules rules{.returnAfter = 2000};
    const Schedule firstShowings{{0, 8000}, {0, 20'000}};
    const Solution solution = test::solveFully(instance, rules, Solver::Annealing);
    QCOMPARE(solution.showings.size(), 3U);
    QCOMPARE(solution.schedule, firstShowings);

    const std::vector<Activity> laterFirst{{.label = 0, .span = {10'000, 20'000}},
                                           {.label = 0, .span = {0, 8000}},
                                           {.label = 1, .span = {0, 20'000}}};
    const Validation validation = validate(instance, laterFirst, rules);
    QCOMPARE(validation.violations.size(), 0U);
    QCOMPARE(validation.showings.size(), 3U);
    QCOMPARE(validation.schedule, firstShowings);
  }
};

QTEST_APPLESS_MAIN(ScheduleAdapterTest)
#include "schedule_adapter_test.moc"
