#pragma once

#include "core/model/grouped.h"
#include "core/run/control.h"

namespace tl {

/// A flag for each vertex.
using VertexSet = std::vector<char>;

/// An undirected graph whose vertices have weights.
class Graph {
public:
  /// Each edge must stand in the lists of both its ends, any number of times.
  Graph(std::vector<double> weights, const Grouped<int> &neighbours);

  int size() const { return int(mWeights.size()); }
  double weightOf(int vertex) const { return mWeights[vertex]; }
  std::span<const int> neighboursOf(int vertex) const { return mNeighbours[vertex]; }
  double meanDegree() const { return double(mNeighbours.items().size()) / size(); }

  /// The graph of some vertices, numbered as they are listed.
  Graph among(const std::vector<int> &vertices) const;
  /// Vertices among which there is a heaviest independent set of the whole graph.
  VertexSet kernel(const Control &control) const;

private:
  std::vector<double> mWeights;
  Grouped<int> mNeighbours;
};

} // namespace tl
