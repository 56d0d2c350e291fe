#pragma once

#include "core/solvers/cbc/worker_pool.h"
#include "core/solvers/ilp/ilp.h"

namespace tl {

/// An ILP on its way through CBC. Its independent parts may be solved on different threads.
class IlpRun {
public:
  /// `start` must be valid and among the choices, which must outlive this.
  IlpRun(const Choices &choices, const Plan &start, const std::vector<Row> &extraRows,
         const Deadline &deadline);

  /// This is false if the ILP is too large, or if there was no time to build it. It then has no parts.
  bool isBuilt() const { return mIlp.has_value(); }
  std::size_t partCount() const { return mParts.size(); }
  std::size_t columnsOf(std::size_t part) const { return mParts[part].columns.size(); }
  /// CBC stops after `nodeLimit` nodes of its search tree, or never if that is 0.
  void solvePart(std::size_t part, WorkerPool &workers, int nodeLimit, const Deadline &deadline);
  void solveAll(WorkerPool &workers, int nodeLimit, const Deadline &deadline);

  /// Returns a valid plan that is no worse than the start.
  Plan plan() const;
  /// No plan among the choices is worth more than this. It is infinite while a part has no bound.
  double bound() const;

private:
  std::vector<char> columnValues() const;

  const Problem *mProblem;
  Plan mStart;
  std::optional<Ilp> mIlp;
  std::vector<Program> mParts;
  std::vector<ProgramResult> mResults;
};

} // namespace tl
