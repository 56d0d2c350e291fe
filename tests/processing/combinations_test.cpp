#include "tests/support/combinations/production.h"

#include <QTest>

using namespace tl::test;
using namespace tl::test::combinations;

namespace {

/// So many take about a minute on one core.
constexpr int kUsualSeeds = 45;

int numberIn(const char *variable, int usual) {
  return qEnvironmentVariableIsSet(variable) ? qEnvironmentVariableIntValue(variable) : usual;
}

/// QtTest cuts long messages, and drops all after the first 2000.
void print(const QString &text) {
  std::puts(qUtf8Printable(text));
  std::fflush(stdout);
}

} // namespace

/// Whole films drawn at random, as features that work alone can fail together. It runs `TL_SEEDS` seeds from
/// `TL_FIRST_SEED` on. A new option goes into the table in `support/combinations/options.h`.
class CombinationsTest : public QObject {
  Q_OBJECT

private slots:
  void everyParameterIsDrawn() {
    QStringList inTable;
    for (const Option &option : optionTable(1))
      inTable << option.name;
    QStringList declared;
    for (const char *algorithm : {"labelroute", "labeltour", "labeltimeline", "validate", "exportanimation"})
      declared << parameterNamesOf(algorithm);
    for (const QString &name : std::as_const(declared))
      QVERIFY2(inTable.contains(name) || parametersOutsideTheTable().contains(name),
               qPrintable(name + " needs a line in the table of options."));
    for (const QString &name : std::as_const(inTable))
      QVERIFY2(declared.contains(name), qPrintable(name + " is in the table, but no algorithm has it."));
  }

  void aFilmIsRefusedWithItsCauseOrComesOutRight_data() {
    QTest::addColumn<int>("seed");
    const int first = numberIn("TL_FIRST_SEED", 1);
    for (int seed = first; seed < first + numberIn("TL_SEEDS", kUsualSeeds); ++seed)
      QTest::addRow("seed %d", seed) << seed;
  }

  void aFilmIsRefusedWithItsCauseOrComesOutRight() {
    QFETCH(int, seed);
    QDir folder(QString(TL_BUILD "/combinations/seed-%1").arg(seed));
    folder.removeRecursively();
    const Outcome outcome = Production(seed, folder).run();
    QgsProject::instance()->clear();
    // QGIS closes the files of its layers only then.
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    mOutcomes.push_back(outcome);
    if (!outcome.refusal.isEmpty())
      print(QString("Seed %1 is refused: %2").arg(seed).arg(outcome.refusal));
    if (outcome.faults.isEmpty()) {
      folder.removeRecursively();
    } else {
      print(outcome.log);
      for (const QString &fault : outcome.faults)
        print(QString("Seed %1 fails. %2").arg(seed).arg(fault));
      print(QString(
                "Its files are in %1. To run it alone:\nTZ=UTC LC_ALL=C.UTF-8 TL_FIRST_SEED=%2 TL_SEEDS=1 %3")
                .arg(folder.path(), QString::number(seed), QCoreApplication::applicationFilePath()));
    }
    QCOMPARE(outcome.faults.value(0), QString());
  }

  void mostFilmsAreMadeAndShowLabels() {
    const auto seeds = int(mOutcomes.size());
    if (seeds < kUsualSeeds)
      QSKIP("Too few seeds have run to judge their shares.");
    int refused = 0;
    int withLabels = 0;
    for (const Outcome &outcome : mOutcomes) {
      refused += outcome.refusal.isEmpty() ? 0 : 1;
      withLabels += outcome.labelsDrawn > 0 ? 1 : 0;
    }
    print(QString("Of %1 seeds, %2 were refused and %3 showed labels.")
              .arg(seeds)
              .arg(refused)
              .arg(withLabels));
    QVERIFY2(refused <= seeds / 3, "More than a third of the films were refused.");
    QVERIFY2(withLabels >= seeds / 2, "Fewer than half of the films had labels in their frames.");
  }

private:
  std::vector<Outcome> mOutcomes;
};

int main(int argc, char **argv) {
  // Qt allows five minutes for all rows of a test together, and any number of seeds may be asked for.
  qputenv("QTEST_FUNCTION_TIMEOUT", QByteArray::number(INT_MAX));
  withQgis(argc, argv, [&] {
    CombinationsTest test;
    return QTest::qExec(&test, argc, argv);
  });
}

#include "combinations_test.moc"
