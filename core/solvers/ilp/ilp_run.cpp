#include "core/solvers/ilp/ilp_run.h"

#include "core/solvers/draft/settler.h"

namespace tl {
namespace {

/// Whether a plan from the ILP gets a repair. With witness rows it is valid as it is, and a repair would drop
/// the showings that do not pay by themselves, but that others need as witnesses. There can be such showings
/// in the extended form, and wherever changes have a cost.
bool shouldBeRepaired(const Problem &problem) {
  return problem.form == Problem::Form::Basic &&
         (problem.rules.changeCost == 0 || !needsWitnessRows(problem));
}

} // namespace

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
  // A part with no row is a single column, which needs no solver.
  const double gain = std::max(0.0, program.columns.front().gain);
  mResults[part] = {.solution = {char(gain > 0)}, .value = gain, .bound = gain, .optimal = true};
}

void IlpRun::solveAll(WorkerPool &workers, int nodeLimit, const Deadline &deadline) {
  for (std::size_t part = 0; part < mParts.size(); ++part)
    solvePart(part, workers, nodeLimit, deadline);
}

/// Returns the value of each column of the whole program. A part that CBC has not improved keeps its start.
std::vector<char> IlpRun::columnValues() const {
  std::size_t count = 0;
  for (const Program &part : mParts)
    count += part.columns.size();
  std::vector<char> values(count);
  for (std::size_t part = 0; part < mParts.size(); ++part) {
    const std::vector<char> &solution = mResults[part].solution;
    for (std::size_t index = 0; index < mParts[part].columns.size(); ++index) {
      const Program::Column &column = mParts[part].columns[index];
      values[column.id] =
          solution.empty() ? char(std::min(column.start, Program::kLargestCount)) : solution[index];
    }
  }
  return values;
}

Plan IlpRun::plan() const {
  if (!mIlp ||
      std::ranges::all_of(mResults, [](const ProgramResult &result) { return result.solution.empty(); }))
    return mStart;
  Draft draft(*mProblem);
  draft.reset(mIlp->decode(columnValues()));
  if (shouldBeRepaired(*mProblem))
    Settler(draft).repair();
  const bool isBetter = mProblem->gain(mStart, draft.plan()) > 0 || !mProblem->meetsDemands(mStart);
  return isBetter ? draft.plan() : mStart;
}

double IlpRun::bound() const {
  double bound = mProblem->worth(mStart);
  for (std::size_t part = 0; part < mParts.size(); ++part)
    bound += mResults[part].bound - mParts[part].startValue();
  return mIlp && bound < Program::kUnbounded / 2 ? bound : HUGE_VAL;
}

} // namespace tl
