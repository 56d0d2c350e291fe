#pragma once

#include "core/run/control.h"
#include "core/solvers/bounds/rows.h"
#include "core/solvers/cbc/program.h"

#include <optional>
#include <unordered_set>

namespace tl {

/// The integer program whose solutions are the schedules within some choices. Its columns are their
/// variables. If the start misses a demand, it maximises the number of demands that are met.
class Ilp {
public:
  /// `start` must be among the choices. `extraRows` only tighten. Nothing if the deadline passes or the
  /// program would be too large to solve. The choices must outlive the result.
  static std::optional<Ilp> build(const Choices &choices, const Plan &start,
                                  const std::vector<Row> &extraRows, const Deadline &deadline);

  const Program &program() const { return mProgram; }
  /// The plan of one value a column. Without witness rows it still has to be repaired.
  Plan decode(const std::vector<char> &values) const;

private:
  static constexpr int kAlways = -1;

  /// A sum of columns and a constant.
  struct Sum {
    std::vector<Program::Entry> entries;
    int constant = 0;
  };

  Ilp(const Choices &choices, const Plan &start);
  void add(Sum &sum, int variable, int factor) const;
  void addActive(Sum &sum, int presence, Time instant, int factor) const;
  void addConstraint(Sum sum, double lower, double upper);
  void addImplication(int premise, int conclusion);
  void addRow(const Row &row);
  void addStructureRows(int presence);
  void addVisitRows(int visit, const Course &start);
  void addDemandRows(const Plan &start);
  void addLimitRows(const Plan &start);

  const Choices *mChoices;
  Program mProgram;
  std::vector<int> mColumnOf;
  std::unordered_set<std::uint64_t> mRowHashes;
};

} // namespace tl
