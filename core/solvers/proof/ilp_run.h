#pragma once

#include "core/solvers/cbc/worker_pool.h"
#include "core/solvers/proof/ilp.h"

namespace tl {

/// An ILP on its way through CBC. Its independent parts may be solved on different threads.
class IlpRun {
public:
  /// `start` must be valid and among the choices, which must outlive this.
  IlpRun(const Choices &choices, const Plan &start, const std::vector<Row> &extraRows,
         const Deadline &deadline);

  /// False if the ILP is too large, or there was no time to build it.
  bool isBuilt() const { return mIlp.has_value(); }
  std::size_t partCount() const { return mParts.size(); }
  std::size_t columnsOf(std::size_t part) const { return mParts[part].columns.size(); }
  void solvePart(std::size_t part, WorkerPool &workers, int nodeLimit, const Deadline &deadline);
  void solveAll(WorkerPool &workers, int nodeLimit, const Deadline &deadline);

  /// A valid plan that is no worse than the start.
  Plan plan() const;
  Schedule schedule() const { return plan().schedule(); }
  /// No schedule among the choices is worth more. Infinite while a part has no bound.
  double bound() const;

private:
  const Problem *mProblem;
  Plan mStart;
  std::optional<Ilp> mIlp;
  std::vector<Program> mParts;
  std::vector<ProgramResult> mResults;
};

} // namespace tl
