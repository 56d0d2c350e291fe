#pragma once

#include "core/solvers/bounds/rows.h"
#include "core/solvers/bounds/slot_cliques.h"

namespace tl {

/// The Lagrangian relaxation for places and returns. It cuts time into slots, since a variable for each start
/// and end of each place would make millions on an ordinary route. Its multipliers go down the gradient of a
/// smoothed bound with Nesterov's momentum, while the smoothing fades and the slots get shorter.
class SlotRelaxation {
public:
  /// The problem must outlive this.
  SlotRelaxation(const Problem &problem, Random random);

  /// Updates the multipliers so many times, or until the bound is down to `enough`. Each call goes on where
  /// the last one ended.
  void tighten(int iterations, double enough, const Deadline &deadline);
  /// Lowers the bound until this much work is spent. The search for new rows counts toward that work.
  void tightenWithin(double work, double enough, const Deadline &deadline);
  /// No valid plan is worth more than this. It is infinite if the problem is too large for a grid.
  double bound() const { return mBound; }
  int iterations() const { return mIterations; }
  /// Returns the work of the iterations so far, in the units in which a Draft counts it.
  double work() const { return mWork; }
  /// Returns the cliques that have a positive multiplier, as rows that tighten an ILP.
  std::vector<Row> bindingRows() const;

private:
  struct Step {
    float size = 0; ///< It is a share of each multiplier's scale.
    float momentum = 0;
  };
  /// What a row charges in each of its slots.
  struct SlotMultiplier {
    float scale = 0; ///< The size of a price that matters to the row's labels.
    float value = 0;
    float velocity = 0;
    int idleIterations = 0; ///< For how many iterations in a row the value has been 0.

    /// Takes one step. Returns the price to charge, which looks one more step ahead.
    float update(float violation, Step step);
  };
  /// A member of a clique, as the cells that its row reads and writes.
  struct MemberCells {
    int first = 0;    ///< The cell of the clique's first slot.
    int pastLast = 0; ///< The cell of the slot after its last.
    std::uint32_t lanes = 0;
  };
  struct CliqueRow {
    SlotMultiplier multiplier;
    SlotGrid::Range slotRange;
    int memberCount = 0;
  };
  /// The rows that start in a range of slots, which one thread takes care of.
  struct Section {
    SlotGrid::Range slotRange;
    std::vector<CliqueRow> rows =
        {}; ///< They are in the order of their starts, so that neighbours share cells.
    std::vector<MemberCells> members = {}; ///< The members of all rows, one row after the other.
    double workOfSeparation = 0;           ///< The work of the last search for its rows.
  };

  void adopt(SlotGrid grid);
  void refineGrid();
  void forEachBindingRow(const std::function<void(SlotClique, const SlotMultiplier &)> &found) const;
  void addRow(const SlotClique &clique, SlotMultiplier multiplier, Section &section) const;
  float scaleOf(const SlotClique &clique) const;
  Section withRenewedRows(const Section &old, Random random, const Deadline &deadline) const;
  void separateRows(const Deadline &deadline);
  double chargeForCliques(Section &section, Step step);
  double chargeForLimit(Step step);
  int capacityIn(int slot) const;
  double solveSubproblems(IdRange<VisitId> visits, double smoothing, bool needsProfit);
  void iterate(Step step);
  double decay() const;
  void inParallel(std::size_t count, const std::function<void(std::size_t)> &task) const;

  const Problem &mProblem;
  std::optional<SlotGrid> mGrid;
  Random mRandom;
  Control mControl;
  std::vector<SlotCell> mCells;
  /// For each visit, what is usually at stake in one slot when it meets a neighbour: the lighter of the two
  /// weights.
  IdVector<VisitId, float> mStakes;
  std::vector<Section> mSections;
  std::vector<SlotMultiplier> mLimitMultipliers; ///< There is one for each slot, or none if there is no k.
  std::vector<float> mLimitPrices;
  int mIterations = 0;
  int mLevel = 0;
  int mNextRefinement;
  double mBound = HUGE_VAL;
  double mWork = 0;
  double mWorkOfSeparation = 0; ///< This is the work of the search for rows, which `mWork` leaves out.
};

} // namespace tl
