#pragma once

#include "core/solvers/draft/blocking_links.h"

#include <optional>

namespace tl {

/// A plan under construction, which knows what blocks each visit and can undo its changes.
///
/// It works in one of two ways, which the constructor chooses. For a problem of the basic form it *tracks
/// blocks*: each change updates the BlockingLinks, and a visit's best response is its best free span. With
/// places or returns most links would be blocking, so a change then updates nothing, the links are read when
/// they are needed, and a dynamic program finds the best response. A revision takes the second way too, as
/// only that one reads scores.
class Draft {
public:
  /// The part of a conflict in which the other label is shown.
  struct Block {
    Span span;
    VisitId other;
    bool causesEnd = false; ///< Whether the conflict starts with the block, so that a showing may end there.
    bool causesStart =
        false; ///< Whether the conflict ends with the block, so that a showing may start there.
  };
  /// A part of an open span that no shown label blocks, and that is long enough for a showing.
  struct FreeSpan {
    Span span;
    bool hasStartCause = true;
    bool hasEndCause = true;
  };
  /// An assignment, with the showings that it replaced.
  struct Change {
    VisitId visit;
    VisitPlan before;
  };
  /// The best that one visit can do while all other labels stay as they are.
  struct BestResponse {
    VisitPlan showings;          ///< The current showings win a tie.
    bool currentIsValid = false; ///< To be hidden is valid for all visits but pins.
  };

  /// Starts with nothing shown. The problem must outlive this.
  explicit Draft(const Problem &problem);

  const Problem &problem() const { return *mProblem; }
  bool tracksBlocks() const { return mBlockingLinks.has_value(); }
  const Plan &plan() const { return mPlan; }
  const VisitPlan &showingsOf(VisitId visit) const { return mPlan[visit]; }
  /// Returns the span from the visit's first start to its last end.
  Span hullOf(VisitId visit) const { return mHulls[visit]; }
  /// Returns how many labels are shown at each time. It is kept up to date only under a limit k.
  const LoadProfile &load() const { return mLoad; }

  /// Returns a count of the steps taken so far, which stands for time and is the same on every machine. The
  /// amounts that the code adds to it are measured costs. Changing one changes the plans that a seed gives.
  std::int64_t work() const { return mWork; }
  void addWork(std::size_t amount) { mWork += std::int64_t(amount); }

  /// Sets the showings of a visit, valid or not. If the draft tracks blocks, it calls `disturbed(other,
  /// before, after)` for each block of another visit that changes. It always calls that for the rivals, as if
  /// they were blocked for ever.
  template <typename Disturbed>
  void assign(VisitId visit, VisitPlan showings, Disturbed disturbed) {
    mGain += mProblem->score(visit, showings) - mProblem->score(visit, mPlan[visit]);
    exchange(visit, showings, disturbed);
    mJournal.push_back({.visit = visit, .before = std::move(showings)});
  }
  void assign(VisitId visit, VisitPlan showings) {
    assign(visit, std::move(showings), [](VisitId, Span, Span) {});
  }
  /// Takes over a whole plan, and commits it.
  void reset(const Plan &plan);

  /// Returns the change in score since the last commit.
  double gain() const { return mGain; }
  /// Returns the assignments since the last commit, in their order.
  const std::vector<Change> &journal() const { return mJournal; }
  void commit();
  void rollBack();

  /// Returns the blocks of an entry in the order of their starts. They are valid until the next call.
  std::span<const Block> blocksOf(EntryId entry);
  /// Calls `found(span)` for each free span of an entry.
  template <typename Found>
  void forEachFreeSpan(EntryId entry, Found found) {
    const VisitId visit = mProblem->visitOf(entry);
    findFreeSpans(visit);
    for (const FreeSpan &free : mFreeSpans[entry - mProblem->entriesOf(visit).first])
      found(free.span);
  }
  /// Whether the visit might be shown for less than its whole span. It says no only where that is quick to
  /// see.
  bool mayBeInterrupted(VisitId visit) const;
  /// Whether k and the rivals let the entry be shown for this span, in place of its visit's showings.
  bool admits(EntryId entry, Span span) const;

  /// Whether these showings would meet all demands that the visit alone meets now.
  bool keepsDemands(VisitId visit, const VisitPlan &showings) const;
  /// Whether a pin or a demand forbids hiding the visit.
  bool isNeeded(VisitId visit) const { return mProblem->visits[visit].pinned || !keepsDemands(visit, {}); }

  /// Returns the valid showings with the highest score. They keep the demands that rely on the visit, or are
  /// empty.
  BestResponse bestResponse(VisitId visit) {
    return tracksBlocks() ? bestFreeSpan(visit) : bestSequence(visit);
  }

private:
  /// A state of the dynamic program: the best sequence of showings whose last one ends with a certain free
  /// span.
  struct Ending {
    FreeSpan free;
    EntryId entry;
    Time start = 0;     ///< The start of the last showing.
    int before = -1;    ///< The ending of the showing before that, or -1 if there is none.
    double score = 0;   ///< The score of the whole sequence.
    int bestSoFar = -1; ///< The best of the endings up to this one, or -1 if none beats being hidden.
  };

  /// Gives the visit these showings, and leaves its old ones in the argument.
  template <typename Disturbed>
  void exchange(VisitId visit, VisitPlan &showings, Disturbed disturbed) {
    const Span old = mHulls[visit];
    mHulls[visit] = showings.hull();
    std::swap(mPlan[visit], showings);
    mWork += 4;
    if (mProblem->hasLimit())
      moveLoad(showings, mPlan[visit]);
    if (tracksBlocks())
      moveBlocks(visit, old, mHulls[visit], disturbed);
    for (const VisitId rival : mProblem->rivals[visit])
      disturbed(rival, old.empty() ? old : Span::always(), Span::always());
  }
  template <typename Disturbed>
  void moveBlocks(VisitId visit, Span from, Span to, Disturbed &disturbed) {
    const std::span<const Problem::Link> links = mProblem->links[visit];
    mWork += std::int64_t(links.size() / 2);
    const Span changed = from.hull(to);
    for (const Problem::Link &link : links) {
      if (link.span.start >= changed.end)
        break;
      const Span before = link.span.intersection(from);
      const Span after = link.span.intersection(to);
      if (before == after)
        continue;
      mBlockingLinks->set(link.mirror, !after.empty());
      disturbed(link.other, before, after);
    }
  }
  void moveLoad(const VisitPlan &from, const VisitPlan &to);
  template <typename Found>
  void forEachBlock(VisitId visit, Found found);
  void findFreeSpans(VisitId visit);
  std::vector<const Problem::Demand *> demandsRelyingOn(VisitId visit) const;

  // These are in best_free_span.cpp.
  BestResponse bestFreeSpan(VisitId visit);
  template <typename Found>
  void forEachSpanWithCauses(EntryId entry, Found found);

  // These are in best_sequence.cpp.
  BestResponse bestSequence(VisitId visit);
  Time endOfRivalsPause(VisitId visit) const;
  void listEndings(VisitId visit);
  void scoreEndings(VisitId visit, Time pauseEnd);
  bool areCurrentShowingsValid(VisitId visit, Time pauseEnd) const;
  bool prefersCurrentTo(VisitId visit, const VisitPlan &best) const;

  const Problem *mProblem;
  Plan mPlan;
  IdVector<VisitId, Span> mHulls; ///< The plan has these too, but here they lie closer together in memory.
  std::optional<BlockingLinks> mBlockingLinks;
  LoadProfile mLoad;
  std::vector<Change> mJournal;
  double mGain = 0;
  std::int64_t mWork = 0;

  // These are scratch space, which is kept so that a move allocates nothing.
  std::vector<Block> mBlocks;
  std::vector<std::vector<FreeSpan>> mFreeSpans; ///< One list for each entry of one visit.
  std::vector<Ending> mEndings;
};

} // namespace tl
