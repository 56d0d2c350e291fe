#pragma once

#include "core/graph/graph.h"
#include "core/run/random.h"

namespace tl {

/// A smaller graph is searched on one thread, as it is done before another has started.
constexpr int kLeastVerticesForThreads = 150;

/// Returns a heavy independent set, which is maximal even if the deadline has passed. As in CHILS (Großmann,
/// Langedal and Schulz), several local searches run side by side, and another looks again where their sets
/// differ. The result is the same on any number of cores.
VertexSet heavyIndependentSet(const Graph &graph, Random random, const Deadline &deadline);

} // namespace tl
