#include "core/solvers/cbc/protocol.h"
#include "core/solvers/cbc/worker_process.h"
#include "core/solvers/first_search.h"
#include "core/solvers/problem/components.h"
#include "tests/support/random_instance.h"
#include "tests/support/solving.h"

#include <QDir>
#include <QTemporaryDir>

#include <bitset>
#include <csignal>

using namespace tl;
using namespace tl::test;

namespace {

/// Returns the processes that one of our threads has started. The thread is given by its folder in /proc.
QList<int> childrenOfThread(const QString &folder) {
  QFile list(folder + "/children");
  if (!list.open(QIODevice::ReadOnly))
    return {};
  QList<int> children;
  for (const QByteArray &id : list.readAll().simplified().split(' ')) {
    if (!id.isEmpty())
      children << id.toInt();
  }
  return children;
}

QList<int> childProcesses() {
  QList<int> children;
  for (const QString &thread : QDir("/proc/self/task").entryList(QDir::Dirs | QDir::NoDotAndDotDot))
    children << childrenOfThread("/proc/self/task/" + thread);
  return children;
}

/// Whether one of our workers has written anything, as the kernel counts it.
bool hasAWorkerReplied() {
  return std::ranges::any_of(childProcesses(), [](int worker) {
    QFile counts(QString("/proc/%1/io").arg(worker));
    return counts.open(QIODevice::ReadOnly) && !counts.readAll().contains("wchar: 0\n");
  });
}

constexpr double kTimeLimit = 1000;

SolveOptions exactWith(const QString &worker, const Rules &rules = {}) {
  return {
      .rules = rules, .solver = Solver::Exact, .timeLimit = kTimeLimit, .workerPath = worker.toStdString()};
}

/// Returns how often `solve` reads the clock during a full first search on one thread. It also does so
/// whenever it looks for a cancel, to report its progress.
int clockReadingsOfFirstSearch(const Instance &instance, const Rules &rules) {
  int readings = 0;
  Control control = onThreads(1);
  control.isCancelled = [&] {
    ++readings;
    return false;
  };
  const Deadline deadline(control, kTimeLimit, [&] {
    ++readings;
    return 0.0;
  });
  const std::vector<Problem> problems = makeReducedProblems(instance, rules, {});
  firstSearch(strategiesFor(problems), Random(1), deadline);
  return readings;
}

/// A clock that stands at 0 until a thread waits for a worker. It then jumps to just before the time limit,
/// and passes that once the other threads have read it so many times.
class ClockThatWaitsForCbc {
public:
  explicit ClockThatWaitsForCbc(int readingsUntilLimit) : mReadingsLeft(readingsUntilLimit) {}

  double read() {
    if (!childrenOfThread("/proc/thread-self").isEmpty())
      mHasWorker = true;
    else if (mHasWorker)
      --mReadingsLeft;
    if (!mHasWorker)
      return 0;
    return mReadingsLeft > 0 ? kTimeLimit - 0.001 : kTimeLimit;
  }

private:
  std::atomic<bool> mHasWorker = false;
  std::atomic<int> mReadingsLeft;
};

/// Returns an instance whose gap the relaxation alone does not close.
Instance instanceThatNeedsCbc() {
  Random random(2);
  return randomInstance(random, {.labels = 40, .seconds = 40, .conflicts = 420});
}

/// Returns the program for a heaviest independent set in a random graph. It has one row for each edge, which
/// makes it as weak as an ILP gets.
Program independentSetProgram(Random random, int vertices) {
  Program program;
  for (int v = 0; v < vertices; ++v) {
    program.columns.push_back({.gain = double(10 + random.below(20))});
    for (int w = 0; w < v; ++w) {
      if (!random.chance(0.3))
        continue;
      program.rows.push(
          std::vector<Program::Coefficient>{{.column = w, .factor = 1}, {.column = v, .factor = 1}});
      program.rowBounds.push_back({.lower = -Program::kUnbounded, .upper = 1});
    }
  }
  return program;
}

double heaviestIndependentSet(const Program &program) {
  using Vertices = std::bitset<128>;
  std::vector<Vertices> neighbours(program.columns.size());
  for (int row = 0; row < program.rows.size(); ++row)
    neighbours[program.rows[row][0].column].set(program.rows[row][1].column);
  const std::function<double(std::size_t, Vertices)> best = [&](std::size_t from, Vertices blocked) {
    double most = 0;
    for (std::size_t v = from; v < neighbours.size(); ++v) {
      if (!blocked[v])
        most = std::max(most, program.columns[v].gain + best(v + 1, blocked | neighbours[v]));
    }
    return most;
  };
  return best(0, {});
}

} // namespace

class WorkerTest : public QObject {
  Q_OBJECT

private slots:
  void cleanup() { QVERIFY(childProcesses().isEmpty()); }

  void aKilledOrMissingWorkerLosesNothing() {
    const Instance instance = instanceThatNeedsCbc();
    const double annealed = solveFully(instance, Rules(), Solver::Annealing).totalWeight;
    const Solution proven = solveFully(instance, Rules(), Solver::Exact);
    QVERIFY(proven.optimal);
    QVERIFY(!proven.workerFailed);
    std::atomic<int> polls = 0;
    Control killing = onThreads(1);
    killing.isCancelled = [&] {
      if (++polls % 3 == 0) {
        for (const int worker : childProcesses())
          kill(worker, SIGKILL);
      }
      return false;
    };
    for (const Solution &solution : {solveUntimed(instance, exactWith(TL_WORKER), killing),
                                     solveUntimed(instance, exactWith("no-such-worker"))}) {
      QVERIFY(solution.workerFailed);
      QVERIFY(!solution.optimal);
      VERIFY_THAT(solution.totalWeight, >=, annealed);
      VERIFY_THAT(solution.upperBound.value_or(NAN), >=, proven.totalWeight);
    }
  }

  void whatAWorkerSentBeforeItDiedIsKept() {
    // This script stands in for a worker that finds the value 7 and the bound 9 on one column, and then
    // crashes.
    const QTemporaryDir folder;
    QFile script(folder.filePath("worker"));
    QVERIFY(script.open(QIODevice::WriteOnly));
    script.write("#!/bin/sh\nhead -c 48 >/dev/null\n"
                 "cat \"$0.replies\" >&0\nkill -KILL $$\n");
    QFile replies(folder.filePath("worker.replies"));
    QVERIFY(replies.open(QIODevice::WriteOnly));
    const auto bytesOf = [](protocol::Reply reply) {
      std::string bytes;
      protocol::append(bytes, reply);
      return QByteArray::fromStdString(bytes);
    };
    replies.write(bytesOf({.kind = protocol::Kind::Solution, .value = 7}) + '\1' +
                  bytesOf({.kind = protocol::Kind::Bound, .value = 9}));
    replies.close();
    script.close(); // It is not executable, as after "Install from ZIP".
    Program program;
    program.columns.push_back({.gain = 7});
    const Control control;
    const ProgramResult result =
        WorkerProcess(script.fileName().toStdString()).solve(program, 0, Deadline(control, HUGE_VAL));
    QVERIFY(result.workerFailed);
    QVERIFY(!result.optimal);
    QCOMPARE(result.solution, std::vector<char>{1});
    QCOMPARE(result.value, 7.0);
    QCOMPARE(result.bound, 9.0);
  }

  void messagesHaveTheSameBytesOnEverySystem() {
    std::string bytes;
    protocol::append(bytes, Program::Coefficient{.column = 258, .factor = -2});
    protocol::append(bytes, protocol::Reply{.kind = protocol::Kind::Optimal, .value = -1.5});
    QCOMPARE(QByteArray::fromStdString(bytes).toHex(), "02010000feffffff0300000000000000000000000000f8bf");
    QCOMPARE(protocol::decode<Program::Coefficient>(bytes.data()).factor, -2);
    QCOMPARE(protocol::decode<protocol::Reply>(&bytes[8]).value, -1.5);
  }

  void aWorkerOfAnotherVersionSaysSo() {
    const QTemporaryDir folder;
    QFile newer(folder.filePath("worker"));
    QVERIFY(newer.open(QIODevice::WriteOnly));
    newer.write("#!/bin/sh\nexec '" TL_WORKER "' $(($1 - 1))\n");
    newer.close();
    const Solution solution = solveUntimed(instanceThatNeedsCbc(), exactWith(newer.fileName()));
    QVERIFY(solution.workerFailed);
    QVERIFY(solution.workerIsOtherVersion);
    QVERIFY(!solution.optimal);
    // This program is larger than what the socket holds.
    const Control control;
    QVERIFY(WorkerProcess(newer.fileName().toStdString())
                .solve(independentSetProgram(Random(1), 400), 0, Deadline(control, HUGE_VAL))
                .workerIsOtherVersion);
  }

  void atANodeLimitTheWorkersBoundIsTrueAndBelowTheTrivialOne() {
    const Control control;
    int stopped = 0;
    for (int seed = 0; seed < 4; ++seed) {
      const Program program = independentSetProgram(Random(seed), 70);
      WorkerProcess worker(TL_WORKER);
      const ProgramResult whole = worker.solve(program, 0, Deadline(control, HUGE_VAL));
      QVERIFY(whole.optimal);
      QCOMPARE(whole.value, heaviestIndependentSet(program));
      double all = 0;
      for (const Program::Column &column : program.columns)
        all += column.gain;
      for (const int nodes : {1, 5, 30}) {
        const ProgramResult cut = worker.solve(program, nodes, Deadline(control, HUGE_VAL));
        QVERIFY(!cut.workerFailed);
        VERIFY_THAT(cut.value, <=, whole.value);
        VERIFY_THAT(cut.bound, >=, whole.value);
        VERIFY_THAT(cut.bound, <, all);
        if (cut.optimal)
          QCOMPARE(cut.value, whole.value);
        else
          ++stopped;
      }
    }
    VERIFY_THAT(stopped, >=, 6);
  }

  void whatAWorkerHasSolvedBeforeDoesNotChangeItsAnswer() {
    const Control control;
    WorkerProcess used(TL_WORKER);
    for (int seed = 0; seed < 4; ++seed) {
      const Program program = independentSetProgram(Random(seed), 70);
      const ProgramResult fresh = WorkerProcess(TL_WORKER).solve(program, 20, Deadline(control, HUGE_VAL));
      const ProgramResult again = used.solve(program, 20, Deadline(control, HUGE_VAL));
      QCOMPARE(again.solution, fresh.solution);
      QCOMPARE(again.bound, fresh.bound);
    }
  }

  void atTheDeadlineTheWorkersBoundIsTrueAndNoProofIsClaimed() {
    const Program program = independentSetProgram(Random(1), 110);
    const Control control;
    // The deadline is asked before each read. It allows one read after CBC's first reply, of the many that
    // CBC needs here.
    int readsSinceReply = 0;
    const Deadline afterFirstReply =
        Deadline(control, HUGE_VAL).orWhen([&] { return hasAWorkerReplied() && ++readsSinceReply > 1; });
    const ProgramResult cut = WorkerProcess(TL_WORKER).solve(program, 0, afterFirstReply);
    QVERIFY(!cut.optimal);
    QVERIFY(!cut.workerFailed);
    VERIFY_THAT(cut.bound, >=, heaviestIndependentSet(program));
  }

  void anExactRunThatIsCutShortIsNoWorseThanAnnealing() {
    // This script stands in for a CBC that is still at work when the time is up.
    const QTemporaryDir folder;
    QFile stalled(folder.filePath("worker"));
    QVERIFY(stalled.open(QIODevice::WriteOnly));
    stalled.write("#!/bin/sh\nexec cat >/dev/null\n");
    stalled.close();
    int cutShort = 0;
    for (const Model model : {Model::AM1, Model::AM2, Model::AM3}) {
      const Rules rules{.model = model, .maxActive = model == Model::AM3 ? 0 : 9};
      Random random(4);
      const Instance instance = randomInstance(random, {.labels = 60, .seconds = 40, .conflicts = 700});
      // In AM1 and AM2, Exact starts rough and does the full search only when it reads that time is short.
      // The clock leaves it just enough for that reading and that search.
      ClockThatWaitsForCbc clock(model == Model::AM3 ? 0 : 1 + clockReadingsOfFirstSearch(instance, rules));
      const Solution exact = solveWithTimer(instance, exactWith(stalled.fileName(), rules), onThreads(1),
                                            [&] { return clock.read(); });
      VERIFY_THAT(exact.totalWeight, >=, solveFully(instance, rules, Solver::Annealing).totalWeight);
      if (!exact.optimal)
        ++cutShort;
    }
    VERIFY_THAT(cutShort, >=, 2);
  }

  void aCancelEndsTheWorker() {
    const Control cancelOnceStarted{
        .isCancelled = [] { return !childProcesses().isEmpty(); }, .onProgress = {}, .threads = 1};
    QVERIFY_EXCEPTION_THROWN(solveUntimed(instanceThatNeedsCbc(), exactWith(TL_WORKER), cancelOnceStarted),
                             Cancelled);
  }
};

QTEST_APPLESS_MAIN(WorkerTest)
#include "worker_test.moc"
