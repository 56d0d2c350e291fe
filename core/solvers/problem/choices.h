#pragma once

#include "core/run/control.h"
#include "core/solvers/problem/problem.h"

#include <memory>

namespace tl {

/// The starts and ends that each entry of a problem may still take.
///
/// Each one is a *variable* of the bounds and of the ILP, which says "has started by" or "has ended by" that
/// time. A label is shown at an instant if it has started and has not ended. The variables of one entry are
/// consecutive: first its starts and then its ends, both in time order. With returns, a variable counts the
/// starts or the ends so far.
class Choices {
public:
  static constexpr int kNone = -1;

  /// The variables from `first` to `last`, both included.
  struct Range {
    int first = 0;
    int last = -1;
    bool empty() const { return last < first; }
    int size() const { return last + 1 - first; }
  };

  /// Finds every start and end that can have a cause. Both arguments must outlive this.
  Choices(const Problem &problem, const Control &control);

  /// Returns the choices that are left if only the variables marked in `keep` may be taken, and the
  /// `required` entries must be shown.
  Choices narrowed(const std::vector<char> &keep, EntryFlags required) const;
  /// Returns the choices that are left if all entries that are not `free` stay as they are in the plan. The
  /// problem must have the basic form.
  Choices fixedOutside(const EntryFlags &free, const Plan &plan) const;

  const Problem &problem() const { return *mProblem; }
  /// Calls `found(otherEntry, span)` for each overlap of an entry, in the order of their starts.
  template <typename Found>
  void forEachOverlap(EntryId entry, Found found) const {
    if (mOverlaps) {
      for (const EntryOverlap &overlap : (*mOverlaps)[entry])
        found(overlap.other, overlap.span);
    } else {
      for (const Problem::Link &link : mProblem->links[soleVisitOf(entry)])
        found(soleEntryOf(link.other), link.span);
    }
  }
  /// Returns the entries whose pause can end just when this one starts, which is a cause. These are the
  /// entries of its visit and of earlier rivals. Without returns there are none.
  std::vector<EntryId> predecessorsOf(EntryId entry) const;

  int variableCount() const { return int(mTimes.items().size()); }
  Time time(int variable) const { return mTimes.items()[variable]; }
  Range starts(EntryId entry) const { return range(2 * entry); }
  Range ends(EntryId entry) const { return range(2 * entry + 1); }
  /// Returns the starts and the ends together.
  Range variablesOf(EntryId entry) const { return {starts(entry).first, ends(entry).last}; }
  /// Returns the starts that make a showing with this end. The ranges of two ends begin alike or are
  /// disjoint.
  Range startsFor(int end) const { return mStartsFor[end]; }

  /// Returns what a showing of the entry pays for starting or ending just at this variable of its own.
  double costOf(EntryId entry, int variable) const {
    return variable <= starts(entry).last ? mProblem->costOfStart(entry, time(variable))
                                          : mProblem->costOfEnd(entry, time(variable));
  }

  /// Returns the variable that says "has started by `time`", or kNone if the answer is always no.
  int startedBy(EntryId entry, Time time) const { return lastUpTo(2 * entry, time); }
  /// Returns the variable that says "has ended by `time`", or kNone if the answer is always no.
  int endedBy(EntryId entry, Time time) const { return lastUpTo(2 * entry + 1, time); }

  bool isRequired(EntryId entry) const { return mRequired[entry] != 0; }
  /// Returns the span in which the entry can be shown at all.
  Span hull(EntryId entry) const;
  /// Returns the span in which it is shown for certain.
  Span compulsoryPart(EntryId entry) const;
  /// Whether an open span starts at this time, so that a start there needs no witness.
  bool opensAt(EntryId entry, Time time) const;
  /// Whether an open span ends at this time, so that an end there needs no witness.
  bool closesAt(EntryId entry, Time time) const;

private:
  struct EntryOverlap {
    Span span;
    EntryId other;
  };
  using Overlaps = Grouped<EntryOverlap, EntryId>;

  static std::shared_ptr<const Overlaps> overlapsOfEntries(const Problem &problem);
  Range range(int group) const { return {mTimes.first(group), mTimes.pastLast(group) - 1}; }
  int lastUpTo(int group, Time time) const;
  void appendEnds(EntryId entry, Time delay, std::vector<Time> &times) const;
  void appendStarts(EntryId entry, std::vector<Time> &times) const;
  void addGroup(std::vector<Time> &times, Span allowed);
  void keepOnly(const std::vector<char> &keep);
  void markThoseWithCause(EntryId entry, std::vector<char> &keep) const;
  void pairUp(EntryId entry, std::vector<char> &keep);
  void prune();

  const Problem *mProblem;
  const Control *mControl;
  /// This is null if each visit has one entry, since the problem's links then say the same.
  std::shared_ptr<const Overlaps> mOverlaps;
  Grouped<Time> mTimes; ///< It has two groups for each entry: the starts, and then the ends.
  std::vector<Range> mStartsFor;
  EntryFlags mRequired;
};

} // namespace tl
