#pragma once

#include "core/solvers/problem.h"

#include <bit>

namespace tl {

/// A schedule under construction, which knows what blocks each presence and can undo its changes.
///
/// Each link has one bit that says whether the other label is shown during it. Finding the gaps of a presence
/// visits the set bits alone, and those are few even where conflicts are many.
class Draft {
public:
  /// The part of a conflict in which the other label is shown.
  struct Block {
    Span span;
    int other = 0;
    bool causesEnd = false;   ///< The conflict starts with the block.
    bool causesStart = false; ///< The conflict ends with the block.
  };

  explicit Draft(const Problem &problem);

  const Problem &problem() const { return *mProblem; }
  const Schedule &schedule() const { return mSchedule; }
  Span activity(int presence) const { return mSchedule[presence]; }
  const LoadProfile &load() const { return mLoad; }
  /// A measure of the time spent so far that is the same on every machine.
  std::int64_t work() const { return mWork; }
  void addWork(std::size_t amount) { mWork += std::int64_t(amount); }

  /// Sets an activity, valid or not. Calls `disturbed(other, freed)` for each presence whose gaps change.
  template <typename Disturbed>
  void assign(int presence, Span activity, Disturbed disturbed) {
    mJournal.emplace_back(presence, mSchedule[presence]);
    mGain += mProblem->worth(presence, activity) - mProblem->worth(presence, mSchedule[presence]);
    apply(presence, activity, disturbed);
  }
  void assign(int presence, Span activity) {
    assign(presence, activity, [](int, bool) {});
  }
  /// Takes over a whole schedule and commits it.
  void reset(const Schedule &schedule);

  /// The change in worth since the last commit.
  double gain() const { return mGain; }
  /// The assignments since the last commit, each with the activity that it replaced.
  const std::vector<std::pair<int, Span>> &journal() const { return mJournal; }
  void commit();
  void rollBack();

  /// In the order of their starts. Valid until the next call.
  std::span<const Block> blocksOf(int presence);
  /// Whether anything keeps the presence from being one whole gap.
  bool isInterrupted(int presence) const;
  /// Whether k and the rivals let the presence have this activity.
  bool admits(int presence, Span activity) const;

  /// Calls `visit(gap, hasCauses)` for each gap of at least the minimum duration.
  template <typename Visit>
  void forEachGap(int presence, Visit visit) {
    const auto blocks = blocksOf(presence);
    const Time shortest = mProblem->rules.minDuration;
    for (const Span room : mProblem->rooms[presence]) {
      Time from = room.start;
      bool startCaused = true;
      for (std::size_t i = 0; i < blocks.size() && blocks[i].span.start < room.end; ++i) {
        const Block &block = blocks[i];
        if (block.span.start - from >= shortest) {
          bool endCaused = false;
          for (std::size_t j = i; j < blocks.size() && blocks[j].span.start == block.span.start; ++j)
            endCaused = endCaused || blocks[j].causesEnd;
          visit(Span{from, block.span.start}, startCaused && endCaused);
        }
        if (block.span.end >= from) {
          startCaused = block.causesStart || (block.span.end == from && startCaused);
          from = block.span.end;
        }
      }
      if (room.end - from >= shortest)
        visit(Span{from, room.end}, startCaused);
    }
  }

  struct BestGap {
    Span span;           ///< The current activity wins a tie. Empty if no gap is valid.
    bool currentIsValid; ///< Not being shown is valid.
  };
  /// The longest gap that is a valid activity, with all other labels as they are.
  BestGap bestGap(int presence);

private:
  template <typename Disturbed>
  void apply(int presence, Span activity, Disturbed disturbed) {
    const Span old = mSchedule[presence];
    mSchedule[presence] = activity;
    if (mProblem->rules.maxActive > 0) {
      mLoad.add(old, -1);
      mLoad.add(activity, 1);
      mWork += kLoadWork;
    }
    const Span changed = old.hull(activity);
    const auto links = mProblem->links[presence];
    mWork += std::int64_t(links.size() / 2) + 4;
    for (const Problem::Link &link : links) {
      if (link.span.start >= changed.end)
        break;
      const Span before = link.span.intersection(old);
      const Span now = link.span.intersection(activity);
      if (before == now)
        continue;
      const std::uint64_t bit = std::uint64_t(1) << (unsigned(link.mirror) % 64);
      std::uint64_t &word = mBlocking[unsigned(link.mirror) / 64];
      word = now.empty() ? word & ~bit : word | bit;
      disturbed(link.other, !before.empty());
    }
    for (const int rival : mProblem->rivals[presence])
      disturbed(rival, !old.empty());
  }
  template <typename Visit>
  void forEachBlockingLink(int presence, Visit visit) const;

  static constexpr int kLoadWork = 16;

  const Problem *mProblem;
  Schedule mSchedule;
  std::vector<std::uint64_t> mBlocking;
  LoadProfile mLoad;
  std::vector<std::pair<int, Span>> mJournal;
  std::vector<Block> mBlocks;
  double mGain = 0;
  std::int64_t mWork = 0;
};

} // namespace tl
