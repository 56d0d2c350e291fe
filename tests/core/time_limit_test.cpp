#include "tests/support/random_instance.h"
#include "tests/support/solving.h"

using namespace tl;

namespace {

/// A clock that moves only when it is read, and so runs alike on every machine.
class SteppingTimer {
public:
  explicit SteppingTimer(std::function<double(int)> secondsAtReading)
      : mSeconds(std::move(secondsAtReading)) {}

  Solution solve(const Instance &instance, const SolveOptions &options, int threads = 1) {
    return solveWithTimer(instance, options, test::onThreads(threads), [&] { return mSeconds(mReadings++); });
  }
  int readings() const { return mReadings; }

private:
  std::function<double(int)> mSeconds;
  std::atomic<int> mReadings = 0;
};

SteppingTimer standingAt(double seconds) {
  return SteppingTimer([seconds](int) { return seconds; });
}

struct Case {
  Instance instance;
  SolveOptions options;
};

/// Between them, the kinds of case reach every kind of search.
Case caseOf(const QString &kind, Solver solver, double timeLimit) {
  Random random(7);
  Case made{.instance = test::randomInstance(random, {.labels = 60, .seconds = 30, .conflicts = 300}),
            .options = {.solver = solver, .timeLimit = timeLimit, .workerPath = TL_WORKER}};
  if (kind == "AM1" || kind == "AM2") {
    made.options.rules.model = kind == "AM1" ? Model::AM1 : Model::AM2;
  } else if (kind == "limit") {
    made.options.rules.maxActive = 8;
  } else if (kind == "crowd") {
    made.instance = test::randomInstance(random, {.labels = 160, .seconds = 30, .conflicts = 9000});
  } else if (kind == "places") {
    made.instance = test::randomInstanceWithPlaces(random, {.labels = 170, .seconds = 12, .conflicts = 2500});
    made.options.rules.returnAfter = 2000;
    // CBC would need hours for this one, and these clocks do not stop it.
    made.options.workerPath.clear();
  } else if (kind == "revision" || kind == "start") {
    made.options.previous = test::solveFully(made.instance, Rules(), Solver::Greedy).showings;
    made.options.keepsPrevious = kind == "revision";
    made.options.rules.maxActive = 8;
  }
  return made;
}

void addCases() {
  QTest::addColumn<QString>("kind");
  QTest::addColumn<int>("solver");
  QTest::addColumn<double>("timeLimit");
  const auto add = [](const QString &kind, Solver solver, double timeLimit) {
    QTest::addRow("%s, solver %d, %g s", qPrintable(kind), int(solver), timeLimit)
        << kind << int(solver) << timeLimit;
  };
  for (const char *kind : {"AM1", "AM2", "AM3", "limit", "crowd", "places", "revision", "start"})
    add(kind, Solver::Annealing, 0.05);
  for (const char *kind : {"AM1", "AM2", "AM3", "limit", "places", "start"})
    add(kind, Solver::Automatic, 0.1);
  add("AM2", Solver::Exact, 10);
  add("AM3", Solver::PLS, 1);
}

} // namespace

class TimeLimitTest : public QObject {
  Q_OBJECT

private slots:
  void aRunThatIsNotCutOffIsTheSameHoweverTheClockGoes_data() { addCases(); }
  void aRunThatIsNotCutOffIsTheSameHoweverTheClockGoes() {
    QFETCH(QString, kind);
    QFETCH(int, solver);
    QFETCH(double, timeLimit);
    const auto [instance, options] = caseOf(kind, Solver(solver), timeLimit);
    const Solution onFastMachine = standingAt(0).solve(instance, options);
    QCOMPARE(onFastMachine.timedOut, false);

    // This clock is soon all but at the limit, and never gets there.
    SteppingTimer creeping([&](int reading) { return timeLimit * 0.999 * reading / (reading + 50.0); });
    const Solution underLoad = creeping.solve(instance, options, 2);
    QCOMPARE(underLoad.timedOut, false);
    QCOMPARE(underLoad.showings, onFastMachine.showings);
    QCOMPARE(underLoad.upperBound, onFastMachine.upperBound);
    QCOMPARE(underLoad.isSpent, onFastMachine.isSpent);
  }

  void aRunThatIsCutOffSaysSoAndStillHasAFairPlan_data() { addCases(); }
  void aRunThatIsCutOffSaysSoAndStillHasAFairPlan() {
    QFETCH(QString, kind);
    QFETCH(int, solver);
    QFETCH(double, timeLimit);
    auto [instance, options] = caseOf(kind, Solver(solver), timeLimit);
    // Waiting for CBC reads the clock too, and more often on a loaded machine.
    options.workerPath.clear();
    SteppingTimer standing = standingAt(0);
    const Solution whole = standing.solve(instance, options);

    SteppingTimer fourTimesTooSlow(
        [&](int reading) { return 4 * timeLimit * reading / standing.readings(); });
    const Solution cut = fourTimesTooSlow.solve(instance, options);
    QCOMPARE(cut.timedOut, true);
    QCOMPARE(cut.isSpent, false);
    VERIFY_THAT(cut.totalWeight / whole.totalWeight, >=, 0.85);
  }

  void aSearchThatIsSizedToAShortLimitSaysSo() {
    for (const double timeLimit : {0.01, 1000.0}) {
      const auto [instance, options] = caseOf("AM3", Solver::Annealing, timeLimit);
      QCOMPARE(standingAt(0).solve(instance, options).wasShortened, timeLimit < 1);
    }
  }

  void aLimitThatPassesWithNothingLeftToCutOffIsNotReported() {
    auto [instance, options] = caseOf("AM3", Solver::Annealing, 0.05);
    options.previous = standingAt(0).solve(instance, options).showings;
    options.keepsPrevious = true;
    const Solution kept = standingAt(100).solve(instance, options);
    QCOMPARE(kept.showings, *options.previous);
    QCOMPARE(kept.timedOut, false);
  }
};

QTEST_APPLESS_MAIN(TimeLimitTest)
#include "time_limit_test.moc"
