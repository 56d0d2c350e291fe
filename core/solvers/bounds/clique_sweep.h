#pragma once

#include "core/run/random.h"
#include "core/solvers/bounds/rows.h"

namespace tl {

/// Finds clique rows, which say "at most one of these labels". It sweeps over the instants at which an
/// overlap can begin, keeps the graph of the overlaps up to date, and grows cliques from *seeds*: a label or
/// a pair of labels.
///
/// In AM3 a clique is a set of labels that all overlap at one instant. In AM1 and AM2, a label that is shown
/// at some time was shown at every earlier time of its presence, so conflicts that have ended still count.
/// Those cliques are much larger and give a much tighter bound.
class CliqueSweep {
public:
  /// The choices must outlive this. Throws Cancelled.
  CliqueSweep(const Choices &choices, const Control &control);

  /// Gives rows that together forbid every overlap. Returns false if the deadline has passed, or if they need
  /// more than `mostSummands`.
  bool cover(std::size_t mostSummands, const Deadline &deadline, const RowSink &sink);
  /// Gives rows that a fractional plan violates. `values` has one item for each variable.
  void separate(std::span<const float> values, Random &random, const Deadline &deadline, const RowSink &sink);

private:
  /// The events of one instant happen in this order.
  enum class Action : char { RemoveEdge, AddEdge, SeedLabel, SeedPair };
  struct Event {
    Time at = 0;    ///< When the sweep meets the event.
    Time since = 0; ///< When the overlap begins.
    EntryId a;
    EntryId b;
    Action action = Action::AddEdge;
  };
  struct Neighbour {
    Time since = 0; ///< When the overlap begins. For a member of a clique, it is the instant of its summand.
    EntryId entry;
    float score = 0;
  };
  /// An entry is marked if its mark has the current stamp, so that a new stamp clears all marks.
  struct Mark {
    std::int64_t stamp = -1;
    Time since = 0;
  };
  struct CachedValue {
    Span holdsIn;
    float value = 0;
  };

  void addEventsOf(EntryId entry);
  template <typename OnSeed>
  bool sweep(const Deadline &deadline, OnSeed onSeed);
  void removeNeighbour(EntryId from, EntryId neighbour);
  void beginClique(const Event &seed);
  void markNeighbours(EntryId entry);
  bool isMarked(EntryId entry) const { return mMarks[entry].stamp == mStamp; }
  void admitMarked(Neighbour member);
  bool growViolated(Random &random);
  float valueAt(EntryId entry, Time instant);
  const Row &cliqueRow();

  const Choices &mChoices;
  bool mKeepsEndedConflicts;
  std::vector<Event> mEvents;
  IdVector<EntryId, std::vector<Neighbour>> mNeighbours;
  IdVector<EntryId, Mark> mMarks;
  std::int64_t mStamp = 0;
  Time mNow = 0;
  std::vector<Neighbour> mClique;
  std::vector<Neighbour> mCandidates; ///< The entries that overlap all members of the clique.
  std::span<const float> mValues;
  IdVector<EntryId, CachedValue> mCache;
  Row mRow;
};

} // namespace tl
