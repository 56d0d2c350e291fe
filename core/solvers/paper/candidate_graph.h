#pragma once

#include "core/run/random.h"
#include "core/solvers/draft/draft.h"
#include "core/solvers/problem/choices.h"

#include <array>

namespace tl {

/// The paper's conflict graph of candidates, with an independent set in it. A *candidate* is one possible
/// showing.
///
/// Neither the vertices nor the edges are listed, as they can be very many. The candidates that have no
/// neighbour in the set, or just one, lie in a few spans of each entry, and are counted and drawn from there.
/// The problem must have the basic form.
class CandidateGraph {
public:
  using Candidate = EntryShowing;
  enum Pool {
    Additions, ///< The candidates that have no neighbour in the set.
    Swaps,     ///< The candidates that have one neighbour in the set, which is no heavier.
  };

  /// Both arguments must outlive this.
  CandidateGraph(const Problem &problem, const Control &control);

  /// The draft holds the independent set.
  Draft &draft() { return mDraft; }
  /// Returns the size of a pool. It is a `double` since it can be huge.
  double count(Pool pool);
  /// Returns the candidate at a rank below `count(pool)`.
  Candidate at(Pool pool, double rank);
  /// Returns a random candidate of a random entry. Its span is empty if that entry has none.
  Candidate drawAny(Random &random);
  /// Returns the number of a candidate's neighbours in the whole graph.
  double degree(const Candidate &candidate);

  /// Adds a candidate to the set, and removes its neighbours. Those cannot swap back in at equal weight until
  /// `allowSwapsBack` is called.
  void insert(const Candidate &candidate);
  void allowSwapsBack();

private:
  /// The candidates of one entry that lie within a span and are at least so long.
  struct Family {
    Span span;
    Time shortest = 0;
  };
  /// How many candidates of one pool each entry has.
  struct Counts {
    explicit Counts(std::size_t entries) : tree(entries + 1), ofEntry(entries), isStale(entries) {}

    std::vector<double> tree; ///< A Fenwick tree over `ofEntry`, which finds the entry of a rank.
    IdVector<EntryId, double> ofEntry;
    std::vector<EntryId> stale; ///< The entries that have to be counted again.
    EntryFlags isStale;
    double total = 0;
  };

  Span shownSpanOf(EntryId entry) const { return mDraft.hullOf(soleVisitOf(entry)); }
  template <typename Found>
  void forEachFamilyBetweenBlocks(EntryId entry, VisitId ignored, Time shortest, Found found);
  template <typename Found>
  void forEachFamily(Pool pool, EntryId entry, Found found);
  template <typename Found>
  void forEachEnd(EntryId entry, const Family &family, Found found);
  double countIn(EntryId entry, const Family &family);
  void collectBlocks(EntryId entry);
  void assign(VisitId visit, Span shown);
  void markStale(VisitId visit);

  const Problem &mProblem;
  Choices mChoices;
  Draft mDraft;
  std::vector<Draft::Block> mBlocks; ///< The result of `collectBlocks`.
  std::vector<VisitId> mSwappedOut;
  VisitFlags mIsSwappedOut;
  std::array<Counts, 2> mCounts; ///< One for each pool.
};

} // namespace tl
