#pragma once

#include "core/solvers/bounds/frame_cliques.h"
#include "core/solvers/bounds/rows.h"

namespace tl {

/// The Lagrangian bound for places and returns. It sees the problem in frames, as a variable for each start
/// and end of each place would be millions on an ordinary route. Its prices go down the gradient of a
/// smoothed bound, with momentum, while the smoothing fades and the frames get finer.
class FrameRelaxation {
public:
  FrameRelaxation(const Problem &problem, Random random);

  /// Each call goes on where the last one ended. Stops early once the bound is `enough`.
  void tighten(int iterations, double enough, const Deadline &deadline);
  /// No valid plan is worth more. May be infinite.
  double bound() const { return mBound; }
  int moves() const { return mMoves; }
  /// A measure of the time spent so far that is the same on every machine, in the annealer's units.
  double work() const { return mWork; }
  /// For an ILP.
  std::vector<Row> pricedRows() const;

private:
  /// What a row charges in each of its frames.
  struct Toll {
    float scale = 0; ///< Of a step.
    float price = 0;
    float speed = 0;
    int idleMoves = 0;

    /// Returns the price to ask, which looks a step ahead.
    float move(float excess, float stride, float momentum);
  };
  /// A member of a clique, as the lines of its first frame and of its end.
  struct Stretch {
    int first = 0;
    int last = 0;
    std::uint32_t lanes = 0;
  };
  /// The rows that start in a range of frames.
  struct Part {
    struct Row {
      Toll toll;
      Frames::Range frames;
      int terms = 0;
    };
    Frames::Range frames;
    std::vector<Row> rows;
    std::vector<Stretch> terms;
  };

  void adopt(Frames frames);
  void refine();
  /// Those that have a price.
  void forEachRow(const std::function<void(FrameClique, const Toll &)> &visit) const;
  void addRow(const FrameClique &clique, Toll toll, Part &part) const;
  void renewRows(const Deadline &deadline);
  double charge(Part &part, float stride, float momentum);
  double chargeForLimit(float stride, float momentum);
  void move(float stride, float momentum);
  double fineness() const;
  void inParallel(std::size_t count, const std::function<void(std::size_t)> &work) const;

  const Problem &mProblem;
  std::optional<Frames> mFrames;
  Random mRandom;
  Control mControl;
  std::vector<FrameLine> mLines;
  std::vector<float> mStakes; ///< Of each visit: the weight that is at stake when it meets a neighbour.
  std::vector<Part> mParts;
  std::vector<Toll> mLimitTolls; ///< For k, one a frame.
  std::vector<float> mLimitPrices;
  int mMoves = 0;
  int mLevel = 0;
  int mNextRefinement;
  double mBound = HUGE_VAL;
  double mWork = 0;
};

} // namespace tl
