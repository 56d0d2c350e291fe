#include "core/solvers/cbc/protocol.h"
#include "core/solvers/cbc/worker_process.h"
#include "core/solvers/solve.h"
#include "tests/support/random_instance.h"

#include <QDir>
#include <QTemporaryDir>
#include <QTest>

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
      return QByteArray(reinterpret_cast<const char *>(&reply), sizeof reply);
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

  void aCancelEndsTheWorker() {
    const Control cancelOnceStarted{[] { return !childProcesses().isEmpty(); }, {}, 1};
    QVERIFY_EXCEPTION_THROWN(
        solve(instanceThatNeedsCbc(), {{}, Solver::Exact, 1000, 1, 0, TL_WORKER}, cancelOnceStarted),
        Cancelled);
  }
};

QTEST_APPLESS_MAIN(WorkerTest)
#include "worker_test.moc"
