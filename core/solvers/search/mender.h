#pragma once

#include "core/solvers/draft/settler.h"

namespace tl {

/// Mends one fault of a plan at a time. It tries many moves for each fault, and makes the one that scores
/// highest.
class Mender {
public:
  /// The plan need not be valid. The problem must outlive this.
  Mender(const Problem &problem, const Plan &plan, Random random);

  Draft &draft() { return mDraft; }
  Settler &settler() { return mSettler; }

  /// Tries to meet each demand that is not met yet, by moving whatever is in its way. Returns whether all are
  /// then met.
  bool meetDemands(int tries);
  /// Shows a label for as much of a soft demand's span as is worth the changes to the previous plan.
  void meetSoftDemand(const Problem::Demand &demand, int tries);
  /// Gives a visit valid showings. It moves valid labels only for a pin, or where that changes fewer labels
  /// in all.
  void refit(VisitId visit, int tries);

private:
  struct Assignment {
    VisitId visit;
    VisitPlan showings;
  };
  /// What a move would change.
  struct Outcome {
    std::vector<Assignment> assignments = {};
    double gain = 0;

    /// Returns for how much of `within` a visit gets new showings that each hold all of `needed`.
    Time timeShown(VisitId visit, Span within, Span needed) const;
  };

  static void keepBetter(std::optional<Outcome> &best, std::optional<Outcome> other);
  bool isFar(const Draft::Change &change, VisitId forced) const;
  std::optional<Outcome> outcomeOf(VisitId visit, const VisitPlan &showings);
  void adopt(const std::optional<Outcome> &outcome);
  Span drawSpanAround(EntryId entry, Span span, Span open);
  VisitPlan drawShowingsAround(EntryId entry, Span span);
  void meetDemand(const Problem::Demand &demand, int tries);
  Span partDemandedAnyway(const Problem::Demand &soft) const;

  const Problem &mProblem;
  Draft mDraft;
  Settler mSettler;
  Random mRandom;
};

/// Takes a plan that is valid but for its demands. Returns one that meets them, and that is no worse than the
/// problem's warm start. If there is no warm start, it returns the plan as it is.
Plan mergedWithWarmStart(const Problem &problem, const Plan &plan, Random random);

} // namespace tl
