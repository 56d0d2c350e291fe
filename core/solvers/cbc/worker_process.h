#pragma once

#include "core/os/child_process.h"
#include "core/run/control.h"
#include "core/solvers/cbc/program.h"

#include <string>

namespace tl {

struct ProgramResult {
  std::vector<char> solution = {}; ///< The value of each column. It is empty unless CBC has beaten the start.
  double value = 0;                ///< The value of that solution, or else of the start.
  double bound = Program::kUnbounded;
  bool optimal = false;
  bool workerFailed = false;
  bool workerIsOtherVersion = false; ///< Whether the worker failed because it belongs to another version.
};

/// CBC in a process of its own, since it may abort, sets signal handlers and overruns time limits. The
/// process starts on first use, and is killed at a deadline, at a cancel and with this object.
class WorkerProcess {
public:
  explicit WorkerProcess(std::string path) : mPath(std::move(path)) {}

  /// Whatever the worker found before it ended, by whichever cause, is in the result. A node limit of 0 sets
  /// no limit.
  ProgramResult solve(const Program &program, int nodeLimit, const Deadline &deadline);

private:
  os::Transfer exchange(const Program &program, int nodeLimit, const Deadline &deadline,
                        ProgramResult &result);

  std::string mPath;
  std::unique_ptr<os::ChildProcess> mChild;
};

} // namespace tl
