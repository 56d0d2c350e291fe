#pragma once

#include "core/run/control.h"
#include "core/solvers/cbc/program.h"

#include <string>

#include <sys/types.h>

namespace tl {

struct ProgramResult {
  std::vector<char> solution; ///< Empty unless it beats the start.
  double value = 0;
  double bound = Program::kFree;
  bool optimal = false;
  bool workerFailed = false;
};

/// CBC in a process of its own, since it may abort, sets signal handlers and overruns time limits. The
/// process starts on first use, and is killed at a deadline, at a cancel and with this object.
class WorkerProcess {
public:
  explicit WorkerProcess(std::string path) : mPath(std::move(path)) {}
  ~WorkerProcess() { stop(); }
  WorkerProcess(const WorkerProcess &) = delete;
  WorkerProcess &operator=(const WorkerProcess &) = delete;

  /// Whatever the worker found before it ended, by whichever cause, is in the result. A node limit of 0 is
  /// none.
  ProgramResult solve(const Program &program, int nodeLimit, const Deadline &deadline);

private:
  enum class Transfer { Done, TimeIsUp, Broken };

  bool start();
  void stop();
  Transfer transfer(char *bytes, std::size_t size, bool sending, const Deadline &deadline) const;
  Transfer exchange(const Program &program, int nodeLimit, const Deadline &deadline, ProgramResult &result);

  std::string mPath;
  pid_t mProcess = 0;
  int mSocket = -1;
};

} // namespace tl
