#pragma once

#include "core/solvers/draft/draft.h"
#include "core/solvers/search/annealer.h"

namespace tl {

/// Draws the showings that an annealing move forces on a visit.
class MoveProposer {
public:
  /// All arguments must outlive this.
  MoveProposer(Draft &draft, const AnnealingTuning &tuning, Random &random)
      : mDraft(draft), mProblem(draft.problem()), mTuning(tuning), mRandom(random) {}

  /// Returns a new showing, together with those of the current ones that keep their pause to it. The result
  /// is empty if the draw has led to nothing.
  VisitPlan propose(VisitId visit);

private:
  /// A showing is drawn from one fixed end, either forward in time from its start, or backward from its end.
  struct Ray {
    Time origin = 0;
    Time shortest = 0;
    bool isForward = true;
  };

  Span drawSpan(EntryId entry);
  Ray drawRay(EntryId entry, Span open, std::span<const Draft::Block> blocks);
  Span drawAlong(Ray ray, Span open, std::span<const Draft::Block> blocks);

  Draft &mDraft;
  const Problem &mProblem;
  const AnnealingTuning &mTuning;
  Random &mRandom;
  std::vector<Time> mTimes; ///< Scratch space for the times to draw from.
};

} // namespace tl
