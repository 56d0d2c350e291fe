#include "core/model/rules.h"
#include "tests/support/film.h"
#include "tests/support/period_tables.h"

#include <QTest>

using namespace tl;
using namespace tl::test;

namespace {

const QString kLongName = "The long siege of the upper town and all of its towers";

/// Six events of four days each lie three years apart. The last has a name that takes long to read.
QgsVectorLayer *sieges() {
  std::vector<Row> rows;
  for (int index = 0; index < 6; ++index) {
    const QString year = QString::number(2001 + 3 * index);
    rows.push_back({QString("Point(320 %1)").arg(40 + 60 * index),
                    {index == 5 ? kLongName : QString("Siege ") + QChar('A' + index), year + "-03-01",
                     year + "-03-05"}});
  }
  return addPeriods("Point", rows);
}

/// In this film the layers decide when the clock starts and ends.
QVariantMap filmOfSieges() {
  return with(twentyYearsOf(sieges()),
              {{"START_TIME", {}}, {"END_TIME", {}}, {"DURATION", 20}, {"TEXT_SCALE", 1}});
}

} // namespace

/// EVENT_TIME, the end of a timeline, and the messages about events that cannot be named.
class BriefEventsTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { project().clear(); }

  void anEventIsKeptFromItsStartForTheGivenTime() {
    Call call("labeltimeline", with(filmOfSieges(), {{"EVENT_TIME", 1.5}}));
    const PlannedLabels labels = labelsPlannedBy(call);
    QCOMPARE(labels.size(), 6);
    for (int index = 0; index < 6; ++index) {
      QCOMPARE(labels[index].span.length(), 1500);
      const Time start =
          call.camera().clock.timeAt(QDateTime(QDate(2001 + 3 * index, 3, 1), QTime(0, 0), kUtc));
      QVERIFY(std::abs(labels[index].span.start - start) <= 1);
    }
    QCOMPARE(call.warnings(), QString());
  }

  void anEventThatLastsLongerKeepsItsOwnTimes() {
    QgsVectorLayer *layer = addPeriods("Point", {{"Point(320 200)", {"War", newYear(2002), newYear(2012)}}});
    QCOMPARE(timelineOf(with(twentyYearsOf(layer), {{"EVENT_TIME", 2}})).at(0).span,
             timelineOf(twentyYearsOf(layer)).at(0).span);
  }

  void anInstantIsKeptToo() {
    const QVariantMap instants = with(
        filmOfSieges(), {{"TIME_FIELD", R"("begin" || 'T12:00')"}, {"END_FIELD", R"("begin" || 'T12:00')"}});
    TL_VERIFY_CONTAINS(Call("labeltimeline", instants).warnings(), "6 that last no time (give EVENT_TIME");
    QCOMPARE(timelineOf(with(instants, {{"EVENT_TIME", 1}})).size(), 6);
  }

  void eachPresetKeepsAnEventUntilItIsRead() {
    for (int preset = 0; preset < 4; ++preset) {
      const PlannedLabels labels = timelineOf(with(filmOfSieges(), {{"PRESET", preset}}));
      QCOMPARE(labels.size(), 6);
      QCOMPARE(labels.back().firstLook().text, kLongName);
      QVERIFY(labels.back().span.length() >= (preset == 0 ? 1000 : readingTime(int(kLongName.size()), 17)));
    }
    QCOMPARE(timelineOf(with(filmOfSieges(), {{"PRESET", 1}, {"MIN_DURATION", 5}})).size(), 6);
    QCOMPARE(timelineOf(with(filmOfSieges(), {{"PRESET", 1}, {"EVENT_TIME", 0}})).size(), 0);
  }

  void aKeptEventBringsItsSymbol() {
    const PlannedLabels labels = timelineOf(with(filmOfSieges(), {{"EVENT_TIME", 2}, {"SYMBOLS", 1}}));
    QCOMPARE(labels.size(), 6);
    for (const PlannedLabel &label : labels)
      QVERIFY(label.firstLook().symbolBox.has_value());
  }

  void theLastEventThatStaysIsNamed() {
    for (const QVariantMap &options :
         {QVariantMap{{"DURATION", 8}}, {{"MIN_DURATION", 4}}, {{"READING_SPEED", 10}}})
      QCOMPARE(timelineOf(with(with(filmOfSieges(), options), {{"END_FIELD", {}}})).size(), 6);
  }

  void aClockThatLeftTimeEnoughStaysAsItWas() {
    const Clock clock =
        Call("labeltimeline", with(filmOfSieges(), {{"END_FIELD", {}}, {"DURATION", 63}})).camera().clock;
    QCOMPARE(clock.timeAt(QDateTime(QDate(2016, 3, 1), QTime(0, 0), kUtc)), 60'000);
  }

  void theLogBlamesBriefEventsAndNotTheCamera() {
    Call call("labeltimeline",
              with(filmOfSieges(), {{"PRESENCES", "TEMPORARY_OUTPUT"}, {"CONFLICTS", "TEMPORARY_OUTPUT"}}));
    TL_VERIFY_CONTAINS(call.warnings(),
                       "Layer “regions” has events that are too brief to be named, 6 in all");
    TL_VERIFY_CONTAINS(call.warnings(), "Give EVENT_TIME");
    QCOMPARE(call.warnings().count('\n'), 1);
    const Call solved("solve", {{"PRESENCES", call.layer("PRESENCES")->id()},
                                {"CONFLICTS", call.layer("CONFLICTS")->id()}});
    TL_VERIFY_CONTAINS(solved.warnings(), "EVENT_TIME");
    QVERIFY(!solved.warnings().contains("camera is too fast"));
  }

  void aRowThatEndsBeforeItStartsIsNamedInTheLog() {
    QgsVectorLayer *layer =
        addPeriods("Point", {{"Point(100 100)", {"Fair", newYear(2002), newYear(2012)}},
                             {"Point(300 300)", {"Flood", newYear(2012), newYear(1002)}}});
    Call call("labeltimeline", with(twentyYearsOf(layer), {{"EVENT_TIME", 2}, {"START_TIME", {}}}));
    TL_VERIFY_CONTAINS(call.warnings(), "Feature 2 of layer “regions” ends before it starts, as it runs from "
                                        "2012-01-01T00:00:00Z to 1002-01-01");
    QCOMPARE(call.warnings().count('\n'), 1);
    QCOMPARE(labelsPlannedBy(call).size(), 1);
    QCOMPARE(call.camera().clock.at(0).date().year(), 2002);
  }
};

TL_QGIS_TEST_MAIN(BriefEventsTest)
#include "brief_events_test.moc"
