#include "core/solvers/cbc/protocol.h"
#include "core/solvers/cbc/worker_process.h"
#include "core/solvers/solve.h"
#include "tests/support/random_instance.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

#include <bitset>
#include <csignal>

using namespace tl;

namespace {

QList<int> childProcesses() {
  QList<int> children;
  for (const QString &task : QDir("/proc/self/task").entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
    QFile list("/proc/self/task/" + task + "/children");
    for (const QByteArray &id :
         list.open(QIODevice::ReadOnly) ? list.readAll().simplified().split(' ') : QByteArrayList()) {
      if (!id.isEmpty())
        children << id.toInt();
    }
  }
  return children;
}

/// The bounds alone do not close this one.
Instance instanceThatNeedsCbc() {
  Random random(2);
  return test::randomInstance(random, {40, 40, 420});
}

/// A heaviest independent set in a random graph, with one row an edge, which is as weak as an ILP gets.
Program independentSetProgram(Random random, int vertices) {
  Program program;
  for (int v = 0; v < vertices; ++v) {
    program.columns.push_back({double(10 + random.below(20))});
    for (int w = 0; w < v; ++w) {
      if (!random.chance(0.3))
        continue;
      program.rows.push(std::vector<Program::Entry>{{w, 1}, {v, 1}});
      program.rowBounds.push_back({-Program::kFree, 1});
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
    for (std::size_t v = from; v < neighbours.size(); ++v)
      most =
          blocked[v] ? most : std::max(most, program.columns[v].gain + best(v + 1, blocked | neighbours[v]));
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
    const double annealed = solve(instance, {{}, Solver::Annealing, 1000, 1, 0, {}}).totalWeight;
    const Solution proven = solve(instance, {{}, Solver::Exact, 1000, 1, 0, TL_WORKER});
    QVERIFY(proven.optimal && !proven.workerFailed);
    const auto killWorkers = [] {
      for (const int worker : childProcesses())
        kill(worker, SIGKILL);
      return false;
    };
    std::atomic<int> polls = 0;
    const Control killing{[&] { return ++polls % 3 == 0 && killWorkers(); }, {}, 1};
    for (const Solution &solution : {solve(instance, {{}, Solver::Exact, 1000, 1, 0, TL_WORKER}, killing),
                                     solve(instance, {{}, Solver::Exact, 1000, 1, 0, "no-such-worker"})}) {
      QVERIFY(solution.workerFailed && !solution.optimal);
      QVERIFY(solution.totalWeight >= annealed);
      QVERIFY(solution.upperBound >= proven.totalWeight);
    }
  }

  void whatAWorkerSentBeforeItDiedIsKept() {
    // Stands in for a worker that finds the value 7 and the bound 9 on one column, and then crashes.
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
    replies.write(bytesOf({protocol::Kind::Solution, 7}) + '\1' + bytesOf({protocol::Kind::Bound, 9}));
    replies.close();
    script.close(); // With no run bit, as after "Install from ZIP".
    Program program;
    program.columns.push_back({7});
    const Control control;
    const ProgramResult result =
        WorkerProcess(script.fileName().toStdString()).solve(program, 0, Deadline(control, 1000));
    QVERIFY(result.workerFailed && !result.optimal);
    QCOMPARE(result.solution, std::vector<char>{1});
    QCOMPARE(result.value, 7.0);
    QCOMPARE(result.bound, 9.0);
  }

  void messagesHaveTheSameBytesOnEverySystem() {
    std::string bytes;
    protocol::append(bytes, Program::Entry{258, -2});
    protocol::append(bytes, protocol::Reply{protocol::Kind::Optimal, -1.5});
    QCOMPARE(QByteArray::fromStdString(bytes).toHex(), "02010000feffffff0300000000000000000000000000f8bf");
    QCOMPARE(protocol::decode<Program::Entry>(bytes.data()).factor, -2);
    QCOMPARE(protocol::decode<protocol::Reply>(&bytes[8]).value, -1.5);
  }

  void aWorkerOfAnotherVersionSaysSo() {
    const QTemporaryDir folder;
    QFile newer(folder.filePath("worker"));
    QVERIFY(newer.open(QIODevice::WriteOnly));
    newer.write("#!/bin/sh\nexec '" TL_WORKER "' $(($1 - 1))\n");
    newer.close();
    const Solution solution =
        solve(instanceThatNeedsCbc(), {{}, Solver::Exact, 1000, 1, 0, newer.fileName().toStdString()});
    QVERIFY(solution.workerFailed && solution.workerIsOtherVersion && !solution.optimal);
    // More than the socket holds.
    const Control control;
    QVERIFY(WorkerProcess(newer.fileName().toStdString())
                .solve(independentSetProgram(Random(1), 400), 0, Deadline(control, 1000))
                .workerIsOtherVersion);
  }

  void atANodeLimitTheWorkersBoundIsTrueAndBelowTheTrivialOne() {
    const Control control;
    int stopped = 0;
    for (int seed = 0; seed < 4; ++seed) {
      const Program program = independentSetProgram(Random(seed), 70);
      WorkerProcess worker(TL_WORKER);
      const ProgramResult whole = worker.solve(program, 0, Deadline(control, 1000));
      QVERIFY(whole.optimal);
      QCOMPARE(whole.value, heaviestIndependentSet(program));
      double all = 0;
      for (const Program::Column &column : program.columns)
        all += column.gain;
      for (const int nodes : {1, 5, 30}) {
        const ProgramResult cut = worker.solve(program, nodes, Deadline(control, 1000));
        QVERIFY(!cut.workerFailed && cut.value <= whole.value && cut.bound >= whole.value && cut.bound < all);
        QVERIFY(!cut.optimal || cut.value == whole.value);
        stopped += cut.optimal ? 0 : 1;
      }
    }
    QVERIFY(stopped >= 6);
  }

  void whatAWorkerHasSolvedBeforeDoesNotChangeItsAnswer() {
    const Control control;
    WorkerProcess used(TL_WORKER);
    for (int seed = 0; seed < 4; ++seed) {
      const Program program = independentSetProgram(Random(seed), 70);
      const ProgramResult fresh = WorkerProcess(TL_WORKER).solve(program, 20, Deadline(control, 1000));
      const ProgramResult again = used.solve(program, 20, Deadline(control, 1000));
      QCOMPARE(again.solution, fresh.solution);
      QCOMPARE(again.bound, fresh.bound);
    }
  }

  void atTheDeadlineTheWorkersBoundIsTrueAndNoProofIsClaimed() {
    const Program program = independentSetProgram(Random(1), 110);
    const Control control;
    int polls = 0;
    const ProgramResult cut = WorkerProcess(TL_WORKER).solve(
        program, 0, Deadline(control, 1000).orWhen([&] { return ++polls > 20; }));
    QVERIFY(!cut.optimal && !cut.workerFailed);
    QVERIFY(cut.bound >= heaviestIndependentSet(program));
  }

  void anExactRunThatIsCutShortIsNoWorseThanAnnealing() {
    // Stands in for a CBC that is still at work when the time is up.
    const QTemporaryDir folder;
    QFile stalled(folder.filePath("worker"));
    QVERIFY(stalled.open(QIODevice::WriteOnly));
    stalled.write("#!/bin/sh\nexec cat >/dev/null\n");
    stalled.close();
    int cutShort = 0;
    for (const Rules &rules : {Rules{Model::AM1, 9}, Rules{Model::AM2, 9}, Rules{Model::AM3}}) {
      Random random(4);
      const Instance instance = test::randomInstance(random, {60, 40, 700});
      const Solution annealed = solve(instance, {rules, Solver::Annealing, 1000, 1, 0, {}});
      // The limit follows this machine's speed, so that Annealing would finish within it.
      const Solution exact = solve(instance, {rules, Solver::Exact, 0.5 + 8 * annealed.seconds, 1, 0,
                                              stalled.fileName().toStdString()});
      QVERIFY(exact.totalWeight >= annealed.totalWeight);
      cutShort += exact.optimal ? 0 : 1;
    }
    QVERIFY(cutShort >= 2);
  }

  void aCancelEndsTheWorker() {
    const Control cancelOnceStarted{[] { return !childProcesses().isEmpty(); }, {}, 1};
    QVERIFY_EXCEPTION_THROWN(
        solve(instanceThatNeedsCbc(), {{}, Solver::Exact, 1000, 1, 0, TL_WORKER}, cancelOnceStarted),
        Cancelled);
  }
};

QTEST_APPLESS_MAIN(WorkerTest)
#include "worker_test.moc"
