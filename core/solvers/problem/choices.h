#pragma once

#include "core/solvers/problem/problem.h"

#include <memory>

namespace tl {

/// The starts and ends that each presence may still take.
///
/// Each one is a *variable* of the bounds and the ILP: "has started by" or "has ended by" that time. A label
/// is active at an instant if it has started and not ended. Variables of one presence are consecutive: its
/// starts, then its ends, both rising. With returns, a variable counts the starts or the ends so far.
///
/// A presence here is an entry of the problem, so a label with places has one for each.
class Choices {
public:
  static constexpr int kNone = -1;

  /// The variables `first` to `last`, both included.
  struct Range {
    int first = 0;
    int last = -1;
    bool empty() const { return last < first; }
  };

  /// Every start and end that can have a cause. Both arguments must outlive this.
  Choices(const Problem &problem, const Control &control);

  /// Keeps the variables marked in `keep`, and what they leave possible. `required` presences must be shown.
  Choices narrowed(const std::vector<char> &keep, std::vector<char> required) const;
  /// In a plain problem. Presences that are not `free` keep their activity in `schedule`.
  Choices fixedOutside(const std::vector<char> &free, const Schedule &schedule) const;

  const Problem &problem() const { return *mProblem; }
  /// What a presence overlaps, with `other` a presence too.
  std::span<const Problem::Link> linksOf(int presence) const {
    return mLinks ? (*mLinks)[presence] : mProblem->links[presence];
  }
  /// The presences of its visit and of the rivals that may precede that.
  std::vector<int> predecessorsOf(int presence) const;
  int variableCount() const { return int(mTimes.items().size()); }
  Time time(int variable) const { return mTimes.items()[variable]; }
  Range starts(int presence) const { return range(2 * presence); }
  Range ends(int presence) const { return range(2 * presence + 1); }
  /// The starts that make an activity with this end. The ranges of two ends begin alike or are disjoint.
  Range startsFor(int end) const { return mStartsFor[end]; }

  /// The variable that says "has started by `time`", or kNone if the answer is always no.
  int startedBy(int presence, Time time) const { return lastUpTo(2 * presence, time); }
  int endedBy(int presence, Time time) const { return lastUpTo(2 * presence + 1, time); }

  bool isRequired(int presence) const { return mRequired[presence] != 0; }
  /// When the label can be shown at all.
  Span hull(int presence) const;
  /// When it is shown for certain.
  Span core(int presence) const;
  /// Whether a start or an end at this time has a cause with no witness.
  bool isRoomStart(int presence, Time time) const;
  bool isRoomEnd(int presence, Time time) const;

private:
  Range range(int group) const { return {mTimes.first(group), mTimes.first(group + 1) - 1}; }
  int lastUpTo(int group, Time time) const;
  void keepOnly(const std::vector<char> &keep);
  void markWitnessed(int presence, std::vector<char> &keep) const;
  void pairUp(int presence, std::vector<char> &keep);
  void prune();

  const Problem *mProblem;
  const Control *mControl;
  std::shared_ptr<const Grouped<Problem::Link>> mLinks; ///< Null where they are the problem's.
  Grouped<Time> mTimes;
  std::vector<Range> mStartsFor;
  std::vector<char> mRequired;
};

} // namespace tl
