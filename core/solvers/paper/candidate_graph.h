#pragma once

#include "core/run/random.h"
#include "core/solvers/problem/choices.h"
#include "core/solvers/problem/draft.h"

#include <array>

namespace tl {

/// The paper's conflict graph of candidates with an independent set in it, without listing vertices or edges.
/// The candidates that have no neighbour in the set, or just one, lie in a few stretches of each presence,
/// and are counted and drawn from there.
class CandidateGraph {
public:
  struct Candidate {
    int presence = 0;
    Span span;
  };
  enum Pool {
    Additions, ///< No neighbour in the set.
    Swaps,     ///< One neighbour in the set, which is no heavier.
  };

  CandidateGraph(const Problem &problem, const Control &control);

  Draft &draft() { return mDraft; }
  double count(Pool pool);
  /// The candidate of a rank below `count(pool)`.
  Candidate at(Pool pool, double rank);
  /// Any candidate; its span is empty if the drawn presence has none.
  Candidate drawAny(Random &random);
  /// The number of neighbours in the whole graph.
  double degree(const Candidate &candidate);

  /// Adds a candidate and removes its neighbours. Those cannot swap back in at equal weight until
  /// `allowSwapsBack`.
  void insert(const Candidate &candidate);
  void allowSwapsBack();

private:
  /// The candidates within a span that are at least so long.
  struct Band {
    Span span;
    Time shortest = 0;
  };

  template <typename Visit>
  void forEachBand(Pool pool, int presence, Visit visit);
  template <typename Visit>
  void forEachEnd(int presence, const Band &band, Visit visit);
  double countIn(int presence, const Band &band);
  void collectBlocks(int presence);
  void assign(int presence, Span activity);
  void markStale(int presence);

  const Problem &mProblem;
  Choices mChoices;
  Draft mDraft;
  std::vector<Draft::Block> mBlocks;
  std::vector<int> mSwappedOut;
  std::vector<char> mIsSwappedOut;

  struct Counts {
    std::vector<double> tree; ///< Fenwick tree over the presences.
    std::vector<double> own;
    std::vector<int> stale;
    std::vector<char> isStale;
    double total = 0;
  };
  std::array<Counts, 2> mCounts;
};

} // namespace tl
