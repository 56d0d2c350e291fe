#pragma once

#include "core/os/child_process.h"
#include "core/run/control.h"
#include "core/solvers/cbc/program.h"

#include <string>

namespace tl {

struct ProgramResult {
  std::vector<char> solution; ///< Empty unless it beats the start.
  double value = 0;
  double bound = Program::kUnbounded;
  bool optimal = false;
  bool workerFailed = false;
  bool workerIsOtherVersion = false; ///< Why it failed.
};

/// CBC in a process of its own, since it may abort, sets signal handlers and overruns time limits. The
/// process starts on first use, and is killed at a deadline, at a cancel and with this object.
class WorkerProcess {
public:
  explicit WorkerProcess(std::string path) : mPath(std::move(path)) {}

  /// Whatever the worker found before it ended, by whichever cause, is in the result. A node limit of 0 is
  /// none.
  ProgramResult solve(const Program &program, int nodeLimit, const Deadline &deadline);

private:
  os::Transfer exchange(const Program &program, int nodeLimit, const Deadline &deadline,
                        ProgramResult &result);

  std::string mPath;
  std::unique_ptr<os::ChildProcess> mChild;
};

} // namespace tl
