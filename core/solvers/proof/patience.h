#pragma once

namespace tl {

/// Says whether more of some work is worth its time. That is so while, at the same pace, the whole time limit
/// would gain a few times the target gap. It counts work, and not seconds.
class Patience {
public:
  Patience(double targetGap, double budget) : mTargetGap(targetGap), mBudget(budget) {}

  /// Each gain is a share of the bound.
  bool isWorthTightening(double gain, double work) const {
    return gain * mBudget >= kForBound * mTargetGap * work;
  }
  /// A better schedule is worth more to a user than a better proof.
  bool isWorthSearching(double gain, double work) const {
    return gain * mBudget >= kForSchedule * mTargetGap * work;
  }
  /// Nothing is given up while it is cheap, as CBC may yet close the gap at a stroke.
  bool isLittle(double work) const { return work < kLittle * mBudget; }

private:
  static constexpr double kForBound = 12;
  static constexpr double kForSchedule = 4;
  static constexpr double kLittle = 0.1;

  double mTargetGap;
  double mBudget;
};

} // namespace tl
