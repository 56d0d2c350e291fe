#include "core/graph/graph.h"

#include <algorithm>

namespace tl {
namespace {

/// Drops dominated vertices until none is left. A vertex is *dominated* if a neighbour can take its place in
/// any independent set, at no loss. The usual rules for domination and for simplicial vertices are cases of
/// this one.
class Reducer {
public:
  explicit Reducer(const Graph &graph)
      : mGraph(graph), mIsLeft(graph.size(), 1), mNeighbours(graph.size()), mMarkedBy(graph.size(), -1),
        mNeedsCheck(graph.size(), 1) {
    for (int vertex = 0; vertex < graph.size(); ++vertex)
      mNeighbours[vertex].assign(graph.neighboursOf(vertex).begin(), graph.neighboursOf(vertex).end());
  }

  VertexSet run(const Control &control) {
    do {
      mHasDropped = false;
      for (int vertex = 0; vertex < mGraph.size(); ++vertex) {
        if (vertex % 256 == 0)
          control.throwIfCancelled();
        if (mIsLeft[vertex] && mNeedsCheck[vertex])
          dropThoseDominatedBy(vertex);
      }
    } while (mHasDropped);
    return mIsLeft;
  }

private:
  /// To take a neighbour's place, a vertex must also push out those of its own neighbours that the other does
  /// not exclude anyway. It dominates the neighbour if it outweighs all of these together.
  bool dominates(int vertex, int neighbour) {
    double surplus = mGraph.weightOf(vertex) - mGraph.weightOf(neighbour);
    if (surplus < 0)
      return false;
    for (const int excluded : mNeighbours[neighbour])
      mMarkedBy[excluded] = neighbour;
    for (const int other : mNeighbours[vertex]) {
      if (mIsLeft[other] && other != neighbour && mMarkedBy[other] != neighbour)
        surplus -= mGraph.weightOf(other);
      if (surplus < 0)
        return false;
    }
    return true;
  }

  void dropThoseDominatedBy(int vertex) {
    mNeedsCheck[vertex] = 0;
    std::erase_if(mNeighbours[vertex], [&](int other) { return !mIsLeft[other]; });
    for (const int neighbour : mNeighbours[vertex]) {
      if (!dominates(vertex, neighbour))
        continue;
      mIsLeft[neighbour] = 0;
      mHasDropped = true;
      for (const int affected : mNeighbours[neighbour])
        mNeedsCheck[affected] = 1;
    }
  }

  const Graph &mGraph;
  VertexSet mIsLeft;
  std::vector<std::vector<int>> mNeighbours;
  std::vector<int> mMarkedBy; ///< For each vertex, the last one that has marked it as its neighbour.
  VertexSet mNeedsCheck;
  bool mHasDropped = false;
};

} // namespace

Graph::Graph(std::vector<double> weights, const Grouped<int> &neighbours) : mWeights(std::move(weights)) {
  std::vector<int> lastListedBy(size(), -1);
  std::vector<int> distinct;
  mNeighbours.reserve(neighbours.items().size());
  for (int vertex = 0; vertex < size(); ++vertex) {
    distinct.clear();
    for (const int other : neighbours[vertex]) {
      if (lastListedBy[other] != vertex)
        distinct.push_back(other);
      lastListedBy[other] = vertex;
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
  const auto forEachEdge = [&](auto emit) {
    for (const int vertex : vertices) {
      for (const int other : mNeighbours[vertex]) {
        if (indexOf[other] >= 0)
          emit(indexOf[vertex], indexOf[other]);
      }
    }
  };
  return {std::move(weights), Grouped<int>::collect(vertices.size(), forEachEdge)};
}

VertexSet Graph::kernel(const Control &control) const {
  return Reducer(*this).run(control);
}

} // namespace tl
