#include "core/solvers/proof/ilp_run.h"

#include "core/solvers/problem/settler.h"

#include <limits>

namespace tl {

IlpRun::IlpRun(const Choices &choices, const Plan &start, const std::vector<Row> &extraRows,
               const Deadline &deadline)
    : mProblem(&choices.problem()), mStart(start), mIlp(Ilp::build(choices, start, extraRows, deadline)) {
  if (mIlp)
    mParts = independentParts(mIlp->program());
  mResults.resize(mParts.size());
}

void IlpRun::solvePart(std::size_t part, WorkerPool &workers, int nodeLimit, const Deadline &deadline) {
  const Program &program = mParts[part];
  if (program.rows.size() > 0) {
    mResults[part] = workers.solve(program, nodeLimit, deadline);
    return;
  }
  // A part with no row is one column.
  const double gain = std::max(0.0, program.columns.front().gain);
  mResults[part] = {{char(gain > 0)}, gain, gain, true};
}

void IlpRun::solveAll(WorkerPool &workers, int nodeLimit, const Deadline &deadline) {
  for (std::size_t part = 0; part < mParts.size(); ++part)
    solvePart(part, workers, nodeLimit, deadline);
}

Plan IlpRun::plan() const {
  if (std::all_of(mResults.begin(), mResults.end(), [](auto &result) { return result.solution.empty(); }))
    return mStart;
  std::vector<char> values(mIlp->program().columns.size());
  for (std::size_t part = 0; part < mParts.size(); ++part) {
    const auto &columns = mParts[part].columns;
    const auto &solution = mResults[part].solution;
    for (std::size_t column = 0; column < columns.size(); ++column)
      values[columns[column].id] =
          solution.empty() ? char(std::min(columns[column].start, Program::kLargestCount)) : solution[column];
  }
  Draft draft(*mProblem);
  draft.reset(mIlp->decode(values));
  // Other plans are valid as they are, and may need a showing that does not pay by itself.
  if (mProblem->isPlain)
    Settler(draft).repair();
  return mProblem->gain(mStart, draft.plan()) > 0 || !mProblem->meetsDemands(mStart) ? draft.plan() : mStart;
}

double IlpRun::bound() const {
  double bound = mProblem->worth(mStart);
  for (std::size_t part = 0; part < mParts.size(); ++part)
    bound += mResults[part].bound - mParts[part].startValue();
  return mIlp && bound < Program::kFree / 2 ? bound : std::numeric_limits<double>::infinity();
}

} // namespace tl
