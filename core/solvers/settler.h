#pragma once

#include "core/run/random.h"
#include "core/solvers/draft.h"
#include "core/solvers/presence_index.h"

namespace tl {

/// Makes a draft valid again after changes: each disturbed label takes its best gap, the largest gain first,
/// until nothing moves. This is the second half of every annealing move, and the repair step of AM3.
class Settler {
public:
  explicit Settler(Draft &draft);

  /// Assigns an activity and notes whom that disturbs.
  void change(int presence, Span activity);
  /// Shows a label during `stretch` and moves whatever is in its way. False if that cannot be done.
  bool force(int presence, Span stretch, Random &random);
  /// False if labels keep taking each other's witnesses away; the draft must then be rolled back.
  /// `last` moves only after all others. `noise` is the share by which gains are blurred.
  bool settle(Random &random, int last = -1, double noise = 0);
  /// Turns any draft without overlaps into a valid one, and commits it.
  void repair();
  /// Drops what is noted, after a move that is given up.
  void forget();

private:
  struct Offer {
    double priority = 0;
    int presence = 0;
    Span gap;
    bool operator<(const Offer &other) const {
      return priority < other.priority || (priority == other.priority && presence > other.presence);
    }
  };

  void disturb(int presence);
  bool makeRoomUnderLimit(int presence, Random &random);
  void offerFreedRoom();
  void collectOffers(Random &random, int last, double noise);
  bool settleWithin(std::size_t steps, Random &random, int last, double noise);

  Draft &mDraft;
  const Problem &mProblem;
  PresenceIndex mIndex;
  std::vector<int> mDisturbed;
  std::vector<char> mIsDisturbed;
  std::vector<Offer> mOffers;
  std::vector<int> mInTheWay;
  std::vector<Span> mFreed;
  std::vector<Span> mWindows;
};

} // namespace tl
