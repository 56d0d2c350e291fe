#pragma once

#include "core/graph/graph.h"
#include "core/run/random.h"

#include <cstdint>

namespace tl {

/// A local search for a heavy independent set. Each vertex knows the weight that blocks it, so a move looks
/// only at the neighbours of what it changes, and a log takes it back.
class SetSearch {
public:
  /// The graph must outlive this. Starts from a greedy set.
  SetSearch(const Graph &graph, Random random);

  const VertexSet &set() const { return mIsIn; }
  /// Takes each connected part of the difference to another independent set in which that is heavier.
  void learnFrom(const VertexSet &other);
  /// A move is kept if it loses less than about `heat` times the weight of the vertex that it starts with.
  void moveFor(double work, double heat);

private:
  struct Blockers {
    double weight = 0;
    int count = 0;
    int xored = 0; ///< The blocker itself, if there is one.
  };

  double gainOf(int vertex) const { return mGraph.weightOf(vertex) - mBlockers[vertex].weight; }
  template <bool kEnters, bool kNotes>
  void flip(int vertex);
  void enter(int vertex);
  int nextOnPath();
  void move(double heat);

  const Graph &mGraph;
  Random mRandom;
  VertexSet mIsIn;
  std::vector<Blockers> mBlockers;
  std::vector<int> mLog;
  std::vector<int> mHopefuls; ///< Those that have lost a blocker in this move, and have at most one left.
  std::vector<std::int64_t> mChangedIn; ///< The last move that flipped each vertex.
  std::int64_t mMove = 0;
  double mGain = 0;
  std::int64_t mWork = 0;
};

} // namespace tl
