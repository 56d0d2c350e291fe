#pragma once

#include "core/solvers/problem/settler.h"

#include <functional>

namespace tl {

/// Mends one fault of a plan at a time. It tries many ways for each, and takes the one that appeals most.
class Mender {
public:
  /// The plan need not be valid.
  Mender(const Problem &problem, const Plan &plan, Random random);

  Draft &draft() { return mDraft; }
  Settler &settler() { return mSettler; }

  /// Moves whatever is in the way. False if no try worked.
  bool meet(const Problem::Demand &demand, int tries);
  /// All that are not met yet. Returns whether the plan then meets them.
  bool meetDemands(int tries);
  /// Shows a label for as much of a wish's span as is worth the changes, in a problem that has habits.
  void grant(const Problem::Demand &wish, int tries);
  /// Gives a visit a valid course. It moves valid labels only for a pin, or where that changes fewer in all.
  void refit(int visit, int tries);

private:
  struct Outcome {
    std::vector<std::pair<int, Course>> courses;
    double gain = 0;
  };

  bool isFar(int changed, const Course &before, int forced) const;
  std::optional<Outcome> outcomeOf(int visit, const Course &course);
  Course courseAround(int entry, Span span);
  void adopt(const Outcome &outcome);

  const Problem &mProblem;
  Draft mDraft;
  Settler mSettler;
  Random mRandom;
};

/// A plan that is valid but for its demands, made to meet them, and then no worse than the known one.
Plan withKnown(const Problem &problem, const Plan &plan, Random random);

} // namespace tl
