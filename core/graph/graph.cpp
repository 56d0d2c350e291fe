#include "core/graph/graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tl {
namespace {

/// Drops beaten vertices until none is left. Domination and simplicial vertices are cases of its one rule.
class Reducer {
public:
  explicit Reducer(const Graph &graph)
      : mGraph(graph), mIsLeft(graph.size(), 1), mNeighbours(graph.size()), mMarkedBy(graph.size(), -1),
        mIsDue(graph.size(), 1) {
    for (int vertex = 0; vertex < graph.size(); ++vertex)
      mNeighbours[vertex].assign(graph.neighboursOf(vertex).begin(), graph.neighboursOf(vertex).end());
  }

  VertexSet run(const Control &control) {
    for (bool goesOn = true; std::exchange(goesOn, false);) {
      for (int vertex = 0; vertex < mGraph.size(); ++vertex) {
        if (vertex % 256 == 0)
          control.throwIfCancelled();
        if (mIsLeft[vertex] && std::exchange(mIsDue[vertex], 0))
          goesOn |= dropThoseBeatenBy(vertex);
      }
    }
    return mIsLeft;
  }

private:
  /// A neighbour is beaten if the vertex can take its place in any set, at no loss. That is so if the vertex
  /// outweighs it together with those of its own neighbours that the other does not shut out as well.
  bool dropThoseBeatenBy(int vertex) {
    std::vector<int> &near = mNeighbours[vertex];
    std::erase_if(near, [&](int other) { return !mIsLeft[other]; });
    bool dropped = false;
    for (const int other : near) {
      double spare = mGraph.weightOf(vertex) - mGraph.weightOf(other);
      if (spare < 0)
        continue;
      for (const int beyond : mNeighbours[other])
        mMarkedBy[beyond] = other;
      for (auto own = near.begin(); own != near.end() && spare >= 0; ++own)
        spare -= mIsLeft[*own] && *own != other && mMarkedBy[*own] != other ? mGraph.weightOf(*own) : 0;
      if (spare < 0)
        continue;
      mIsLeft[other] = 0;
      for (const int beyond : mNeighbours[other])
        mIsDue[beyond] = 1;
      dropped = true;
    }
    return dropped;
  }

  const Graph &mGraph;
  VertexSet mIsLeft;
  std::vector<std::vector<int>> mNeighbours;
  std::vector<int> mMarkedBy;
  VertexSet mIsDue;
};

} // namespace

Graph::Graph(std::vector<double> weights, const Grouped<int> &neighbours) : mWeights(std::move(weights)) {
  std::vector<int> listedBy(size(), -1);
  std::vector<int> distinct;
  mNeighbours.reserve(neighbours.items().size());
  for (int vertex = 0; vertex < size(); ++vertex) {
    distinct.clear();
    for (const int other : neighbours[vertex]) {
      if (std::exchange(listedBy[other], vertex) != vertex)
        distinct.push_back(other);
    }
    mNeighbours.push(distinct);
  }
}

Graph Graph::among(const std::vector<int> &vertices) const {
  std::vector<int> indexOf(size(), -1);
  std::vector<double> weights;
  weights.reserve(vertices.size());
  for (const int vertex : vertices) {
    indexOf[vertex] = int(weights.size());
    weights.push_back(mWeights[vertex]);
  }
  return {std::move(weights), Grouped<int>::collect(vertices.size(), [&](auto emit) {
            for (const int vertex : vertices) {
              for (const int other : mNeighbours[vertex]) {
                if (indexOf[other] >= 0)
                  emit(indexOf[vertex], indexOf[other]);
              }
            }
          })};
}

VertexSet Graph::kernel(const Control &control) const {
  return Reducer(*this).run(control);
}

} // namespace tl
