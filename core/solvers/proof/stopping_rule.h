#pragma once

namespace tl {

/// Says whether more work of some kind is worth its time. That is so if, at the same pace, the whole time
/// limit would gain a few times the target gap. The pace is counted in work, and not in seconds. Each gain is
/// a share of the total.
class StoppingRule {
public:
  /// `budget` is the work that the whole time limit stands for.
  StoppingRule(double targetGap, double budget) : mTargetGap(targetGap), mBudget(budget) {}

  bool isWorthTightening(double gain, double work) const {
    return gain * mBudget >= kGapsForBound * mTargetGap * work;
  }
  bool isWorthSearching(double gain, double work) const {
    return gain * mBudget >= kGapsForPlan * mTargetGap * work;
  }
  /// Whether the work so far is too little to give anything up, as CBC may yet close the gap at a stroke.
  bool isTooEarlyToStop(double work) const { return work < kLeastShareOfBudget * mBudget; }

private:
  /// A better plan is worth more to a user than a better proof, so it has to gain less.
  static constexpr double kGapsForBound = 12;
  static constexpr double kGapsForPlan = 4;
  static constexpr double kLeastShareOfBudget = 0.1;

  double mTargetGap;
  double mBudget;
};

} // namespace tl
