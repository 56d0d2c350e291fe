#pragma once

#include "core/model/grouped.h"
#include "core/run/control.h"

namespace tl {

/// A set of vertices, as one flag for each vertex of a graph.
using VertexSet = std::vector<char>;

/// An undirected graph whose vertices have weights.
class Graph {
public:
  /// Each edge must stand in the lists of both its ends. It may stand there several times.
  Graph(std::vector<double> weights, const Grouped<int> &neighbours);

  /// Returns the number of vertices.
  int size() const { return int(mWeights.size()); }
  double weightOf(int vertex) const { return mWeights[vertex]; }
  std::span<const int> neighboursOf(int vertex) const { return mNeighbours[vertex]; }
  double meanDegree() const { return double(mNeighbours.items().size()) / size(); }

  /// Returns the subgraph of some vertices, which are numbered in the order in which they are listed.
  Graph among(const std::vector<int> &vertices) const;
  /// Returns the vertices that an exact reduction leaves. Among them is a heaviest independent set of the
  /// whole graph. Throws Cancelled.
  VertexSet kernel(const Control &control) const;

private:
  std::vector<double> mWeights;
  Grouped<int> mNeighbours;
};

} // namespace tl
