#pragma once

#include "core/graph/graph.h"
#include "core/run/random.h"

#include <cstdint>

namespace tl {

/// A local search for a heavy independent set. A *move* forces one vertex into the set, and then goes on
/// along a path of further swaps. Each vertex knows its *blockers*, which are its neighbours in the set. So a
/// move looks only at the neighbours of what it changes.
class SetSearch {
public:
  /// Starts from a greedy set. The graph must outlive this.
  SetSearch(const Graph &graph, Random random);

  const VertexSet &set() const { return mIsIn; }
  /// Compares the set with another independent one, and takes over each connected part of their difference in
  /// which the other is heavier.
  void takeBetterParts(const VertexSet &other);
  /// Makes moves for so much work. A move is kept if it loses less than about `temperature` times the weight
  /// of the vertex that it starts with.
  void moveFor(double work, double temperature);

private:
  struct Blockers {
    double weight = 0;
    int count = 0;
    int xored = 0; ///< The exclusive or of their numbers. If there is just one blocker, this is its number.
  };

  double gainOf(int vertex) const { return mGraph.weightOf(vertex) - mBlockers[vertex].weight; }
  template <bool kEnters>
  void flip(int vertex);
  void toggle(int vertex);
  void logChange(int vertex, double gain);
  void leave(int vertex);
  void enter(int vertex);
  int drawFirstOfMove();
  int nextOnPath();
  void move(double temperature);

  const Graph &mGraph;
  Random mRandom;
  VertexSet mIsIn;
  std::vector<Blockers> mBlockers;
  std::vector<int> mLog; ///< The vertices that this move has changed, so that it can be undone.
  /// The vertices that have lost a blocker in this move, and now have at most one left or outweigh those that
  /// are left.
  std::vector<int> mCandidates;
  std::vector<std::int64_t> mChangedIn; ///< For each vertex, the number of the last move that changed it.
  std::int64_t mMove = 0;
  double mGain = 0; ///< What this move has gained so far.
  std::int64_t mWork = 0;
};

} // namespace tl
