// Prints what seeded solves give, for comparing two systems, and checks how the worker is started and ended.
// It needs no Qt, so that it can be built for any system. Usage: system_check WORKER

#include "core/os/child_process.h"
#include "core/os/system.h"
#include "core/solvers/cbc/protocol.h"
#include "core/solvers/cbc/worker_process.h"
#include "core/solvers/solve.h"
#include "tests/support/random_instance.h"

#include <array>
#include <cinttypes>
#include <cstdio>

#ifdef _WIN32
#include <windows.h>

#include <tlhelp32.h>
#endif

using namespace tl;

namespace {

int failures = 0;

void check(bool holds, const char *what) {
  std::printf("%s: %s\n", holds ? "passed" : "FAILED", what);
  failures += holds ? 0 : 1;
}

void printSolves(const std::string &worker) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const bool hasPlaces = seed % 2 == 1;
    const Instance instance = hasPlaces ? test::randomInstanceWithPlaces(random, {10, 12, 30, true})
                                        : test::randomInstance(random, {40, 40, 300, true});
    Rules rules{Model(seed / 2 % 3)};
    rules.returnAfter = hasPlaces ? 1000 : 0;
    for (const Solver solver : {Solver::Annealing, Solver::Greedy, Solver::IntGraph, Solver::Exact}) {
      const Solution solution = solve(instance, {rules, solver, 1000, std::uint64_t(seed), 0, worker});
      std::uint64_t digest = 0;
      for (const Showing &showing : solution.showings) {
        for (const Time number : {Time(showing.presence), showing.span.start, showing.span.end})
          digest = Random(digest + std::uint64_t(number)).next();
      }
      // Of several optima, CBC may find another with other linear algebra.
      std::printf("seed %d, solver %d: %.6f, proven %d, schedule %016" PRIx64 "\n", seed, int(solver),
                  solution.totalWeight, int(solution.optimal), solver == Solver::Exact ? 0 : digest);
    }
  }
}

#ifdef _WIN32
/// Counts the workers, and kills them if asked. On Linux, worker_test does this.
int workersOf(DWORD parent, bool kills) {
  int count = 0;
  const HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPPROCESS, 0);
  PROCESSENTRY32W entry{};
  entry.dwSize = sizeof entry;
  for (BOOL more = Process32FirstW(all, &entry); more; more = Process32NextW(all, &entry)) {
    if (entry.th32ParentProcessID != parent || !std::wstring(entry.szExeFile).ends_with(L"cbc.exe"))
      continue;
    const HANDLE process = OpenProcess(PROCESS_TERMINATE | SYNCHRONIZE, FALSE, entry.th32ProcessID);
    count += WaitForSingleObject(process, 0) == WAIT_TIMEOUT ? 1 : 0;
    if (kills)
      TerminateProcess(process, 1);
    CloseHandle(process);
  }
  CloseHandle(all);
  return count;
}

void checkEndings(const Instance &instance, const std::string &worker, const Solution &proven) {
  const DWORD self = GetCurrentProcessId();
  check(workersOf(self, false) == 0, "no worker outlives its run");
  bool wasCancelled = false;
  try {
    solve(instance, {{}, Solver::Exact, 1000, 1, 0, worker},
          {[&] { return workersOf(self, false) > 0; }, {}, 1});
  } catch (const Cancelled &) {
    wasCancelled = true;
  }
  check(wasCancelled && workersOf(self, false) == 0, "a cancel ends the run and the worker");
  const Solution killed = solve(instance, {{}, Solver::Exact, 1000, 1, 0, worker},
                                {[&] { return workersOf(self, true) < 0; }, {}, 1});
  check(killed.workerFailed && !killed.optimal && killed.totalWeight > 0 &&
            killed.upperBound >= proven.totalWeight,
        "a killed worker leaves a schedule and a true bound");
}
#else
void checkEndings(const Instance &, const std::string &, const Solution &) {}
#endif

void checkWorker(const std::string &worker) {
  Random random(2);
  const Instance instance = test::randomInstance(random, {40, 40, 420});
  const Solution alone = solve(instance, {{}, Solver::Exact, 1000, 1, 0, "no-such-worker"});
  check(alone.workerFailed && !alone.optimal, "without a worker there is no proof");

  const std::string folder = worker + " Ünï 東京 карта";
  const std::string copy = folder + '/' + os::programFile("ρ cbc");
  std::filesystem::remove_all(os::pathOf(folder));
  std::filesystem::create_directory(os::pathOf(folder));
  std::filesystem::copy_file(os::pathOf(worker), os::pathOf(copy));
  const Solution proven = solve(instance, {{}, Solver::Exact, 1000, 1, 0, copy});
  check(proven.optimal && !proven.workerFailed,
        "a worker at a path with spaces and other alphabets proves the optimum");
  std::filesystem::remove_all(os::pathOf(folder));
  checkEndings(instance, worker, proven);

  // Each of these ends a line or a file in text mode, and there are more than a pipe holds.
  Program program;
  for (int column = 0; column < 5000; ++column)
    program.columns.push_back({1, double(std::array{10, 13, 26}[column % 3]), 0, 1, 0x1a0d0a});
  program.rows.push(std::vector<Program::Coefficient>{{10, 1}, {13, 1}, {26, 1}});
  program.rowBounds.push_back({-Program::kUnbounded, 100});
  const Control control;
  const ProgramResult result = WorkerProcess(worker).solve(program, 0, Deadline(control, 1000));
  check(result.optimal &&
            std::equal(result.solution.begin(), result.solution.end(), program.columns.begin(),
                       program.columns.end(),
                       [](char value, const Program::Column &column) { return value == column.upper; }),
        "messages pass as bytes");

  std::array<char, protocol::sizeOf<protocol::Reply>()> reply{};
  const auto other = os::ChildProcess::start(worker, std::to_string(protocol::kVersion + 1));
  check(other && other->receive(reply, [] { return false; }) == os::Transfer::Done &&
            protocol::decode<protocol::Reply>(reply.data()).kind == protocol::Kind::OtherVersion,
        "a worker of another version says so");
  int polls = 0;
  check(other && other->receive(reply, [&] { return ++polls > 3; }) == os::Transfer::GivenUp,
        "waiting can be given up");
}

} // namespace

int main(int count, char **arguments) try {
  if (count != 2)
    return 2;
  printSolves(arguments[1]);
  checkWorker(arguments[1]);
  check(os::freeMemory() > 1e6 && os::freeMemory() < 1e15, "the free memory is known");
  check(os::pathOf(os::ownFile()).stem() == "system_check", "the own file is known");
  return failures;
} catch (const std::exception &error) {
  std::printf("FAILED: %s\n", error.what());
  return 1;
}
