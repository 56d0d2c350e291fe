#pragma once

#include "core/solvers/cbc/program.h"
#include "core/solvers/ilp/clique_filter.h"

#include <optional>
#include <unordered_set>

namespace tl {

/// The integer linear program whose solutions are the plans within some choices. It has a column for each of
/// their variables. It maximises the worth, or, if its start misses a demand, the number of demands that are
/// met.
class Ilp {
public:
  /// `start` must be among the choices, which must outlive the result. `extraRows` only tighten the program.
  /// Returns nothing if the deadline passes, or if the program would be too large to solve.
  static std::optional<Ilp> build(const Choices &choices, const Plan &start,
                                  const std::vector<Row> &extraRows, const Deadline &deadline);

  const Program &program() const { return mProgram; }
  /// Returns the plan that has these values in the columns. If the program needs no witness rows, the plan
  /// still has to be repaired.
  Plan decode(const std::vector<char> &values) const;

private:
  /// This stands for the column of a variable that is 1 in every plan.
  static constexpr int kAlwaysOne = -1;

  /// A linear expression in the columns.
  struct Sum {
    std::vector<Program::Coefficient> coefficients;
    int constant = 0;
  };

  explicit Ilp(const Choices &choices) : mChoices(&choices), mColumnOf(choices.variableCount()) {}
  int addColumn(Program::Column column);
  void addColumnsOf(EntryId entry, const VisitPlan &start);
  void add(Sum &sum, int variable, int factor) const;
  void addShownAt(Sum &sum, EntryId entry, Time instant, int factor) const;
  void addConstraint(Sum sum, double lower, double upper);
  void addAtMost(Sum sum, double upper) { addConstraint(std::move(sum), -Program::kUnbounded, upper); }
  void addImplication(int premise, int conclusion);
  void addRow(const Row &row);
  void addCliqueRow(const CliqueFilter::Clique &clique);
  void addOrderRows(EntryId entry);
  void addVisitRows(VisitId visit, const VisitPlan &start);
  void addDemandRows(const Plan &start);
  void addRowsToHold(int column, EntryId entry, Span span);
  void addLimitRows(const Plan &start);

  const Choices *mChoices;
  Program mProgram;
  std::vector<int> mColumnOf; ///< The column of each variable.
  std::unordered_set<std::uint64_t> mRowHashes;
};

} // namespace tl
