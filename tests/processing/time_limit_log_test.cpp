#include "tests/support/qgis_session.h"

using namespace tl;
using namespace tl::test;

namespace {

const QString kChanged = "and so changed the result";

/// The log of a plan for two labels that meet for a while.
QString logWith(const QVariantMap &options) {
  const QgsVectorLayer *presences = addLayer(
      "presences", "None?field=label_id:string&field=start_s:double&field=end_s:double&field=weight:double",
      {{"", {"a", 0, 10, 2}}, {"", {"b", 0, 10, 1}}});
  const QgsVectorLayer *conflicts = addLayer(
      "conflicts", "None?field=label_a:string&field=label_b:string&field=start_s:double&field=end_s:double",
      {{"", {"a", "b", 4, 6}}});
  const Call call("solve", with({{"PRESENCES", presences->id()}, {"CONFLICTS", conflicts->id()}}, options));
  return call.error() + call.log();
}

} // namespace

/// What the log says of the time limit.
class TimeLimitLogTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QgsProject::instance()->clear(); }

  void aRunThatIsCutOffSaysThatTheLimitChangedItsResult() {
    const QString log = logWith({{"TIME_LIMIT", 0}});
    QVERIFY2(log.contains(kChanged), qPrintable(log));
  }

  void aRunThatEndsByItselfSaysNothingOfTheLimit() {
    const QString log = logWith({{"TIME_LIMIT", 1000}});
    QVERIFY2(log.contains("proven optimal"), qPrintable(log));
    QVERIFY2(!log.contains("TIME_LIMIT"), qPrintable(log));
  }
};

TL_QGIS_TEST_MAIN(TimeLimitLogTest)
#include "time_limit_log_test.moc"
