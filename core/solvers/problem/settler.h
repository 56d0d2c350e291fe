#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/draft.h"
#include "core/solvers/problem/presence_index.h"

#include <optional>

namespace tl {

/// Makes a draft valid again after changes: each disturbed label takes its best course, the largest gain
/// first, until nothing moves. This is the second half of every annealing move, and the repair step of AM3.
class Settler {
public:
  /// Only the visits marked in `free` may change, if that is given. It must outlive this.
  explicit Settler(Draft &draft, const std::vector<char> *free = nullptr);

  /// Assigns a course and notes whom that disturbs.
  void change(int visit, Course course);
  /// Gives a label a course and moves whatever is in its way. False if that cannot be done.
  bool force(int visit, const Course &course, Random &random);
  /// False if labels keep taking each other's witnesses away; the draft must then be rolled back.
  /// `last` moves only after all others. `noise` is the share by which gains are blurred.
  bool settle(Random &random, int last = -1, double noise = 0);
  /// Turns any draft without overlaps into a valid one, and commits it.
  void repair();
  /// Shows each hidden visit that has room, and changes no other. It commits that.
  void fill();
  /// Drops what is noted, after a move that is given up.
  void forget();

private:
  struct Offer {
    double priority = 0;
    int visit = 0;
    Course course;
    std::size_t changes = 0; ///< In the journal when it was made.
    bool operator<(const Offer &other) const {
      return priority < other.priority || (priority == other.priority && visit > other.visit);
    }
  };

  bool isFree(int visit) const { return !mFree || (*mFree)[visit]; }
  void disturb(int visit);
  void disturbAround(int visit, const Showing &gone);
  void wakeHopefuls(Random &random);
  bool makeRoomUnderLimit(int visit, Span stretch, Random &random);
  void offerFreedRoom();
  bool collectOffers(Random &random, int last, double noise);
  bool settleWithin(std::size_t steps, Random &random, int last, double noise);

  Draft &mDraft;
  const Problem &mProblem;
  const std::vector<char> *mFree;
  std::optional<PresenceIndex> mIndex; ///< Under k.
  std::vector<int> mDisturbed;
  std::vector<char> mIsDisturbed;
  std::vector<std::pair<double, int>> mHopefuls; ///< With what they might gain.
  std::vector<Offer> mOffers;
  bool mIsRepairing = false;
  std::vector<int> mChangesLeft; ///< Of each visit, during a repair.
  std::vector<int> mInTheWay;
  std::vector<Span> mFreed;
  std::vector<Span> mWindows;
};

} // namespace tl
