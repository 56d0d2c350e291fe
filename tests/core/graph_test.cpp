#include "core/graph/independent_set.h"
#include "tests/support/number_checks.h"

#include <bit>
#include <cmath>

using namespace tl;

namespace {

/// There are few distinct weights, which makes ties. In some graphs they differ by many orders of magnitude.
Graph randomGraph(Random &random, int size, double density) {
  std::vector<double> weights;
  std::vector<std::pair<int, int>> edges;
  const double base = random.chance(0.3) ? 30 : 1.3;
  for (int vertex = 0; vertex < size; ++vertex) {
    weights.push_back(std::pow(base, random.below(6)));
    for (int other = std::max(0, vertex - 15); other < vertex; ++other) {
      // Some edges are listed twice, which a graph must put up with.
      const int copies = random.chance(density) ? 1 + random.below(2) : 0;
      edges.insert(edges.end(), copies, {vertex, other});
    }
  }
  return {weights, Grouped<int>::collect(size, [&](auto add) {
            for (const auto &[a, b] : edges) {
              add(a, b);
              add(b, a);
            }
          })};
}

/// Returns the weight of a heaviest independent set among the vertices whose bits are set.
double optimumOf(const Graph &graph, unsigned open) {
  if (open == 0)
    return 0;
  const int vertex = std::countr_zero(open);
  const unsigned others = open & (open - 1);
  unsigned nonNeighbours = others;
  for (const int other : graph.neighboursOf(vertex))
    nonNeighbours &= ~(1U << unsigned(other));
  return std::max(optimumOf(graph, others), graph.weightOf(vertex) + optimumOf(graph, nonNeighbours));
}

unsigned bitsOf(const VertexSet &set) {
  unsigned bits = 0;
  for (std::size_t vertex = 0; vertex < set.size(); ++vertex)
    bits |= set[vertex] ? 1U << vertex : 0;
  return bits;
}

VertexSet searched(const Graph &graph, int threads = 1, double seconds = HUGE_VAL) {
  const Control control{.isCancelled = {}, .onProgress = {}, .threads = threads};
  return heavyIndependentSet(graph, Random(1), Deadline(control, seconds));
}

bool isMaximalAndIndependent(const Graph &graph, const VertexSet &set) {
  for (int vertex = 0; vertex < graph.size(); ++vertex) {
    const bool isBlocked =
        std::ranges::any_of(graph.neighboursOf(vertex), [&](int other) { return set[other]; });
    const bool isInSet = set[vertex] != 0;
    if (isInSet == isBlocked)
      return false;
  }
  return true;
}

} // namespace

class GraphTest : public QObject {
  Q_OBJECT

private slots:
  void reductionsKeepTheOptimumAndTheSearchFindsIt() {
    int dropped = 0;
    for (int seed = 0; seed < 300; ++seed) {
      Random random(seed);
      const Graph graph = randomGraph(random, 1 + random.below(18), random.between(0.1, 0.8));
      const double optimum = optimumOf(graph, bitsOf(VertexSet(graph.size(), 1)));
      const unsigned kernel = bitsOf(graph.kernel({}));
      dropped += graph.size() - std::popcount(kernel);
      QCOMPARE(optimumOf(graph, kernel), optimum);
      const VertexSet found = searched(graph);
      QVERIFY(isMaximalAndIndependent(graph, found));
      QCOMPARE(optimumOf(graph, bitsOf(found)), optimum);
    }
    VERIFY_THAT(dropped, >, 1000);
  }

  void aSeedGivesOneSetOnAnyNumberOfThreadsAndAValidOneWithNoTime() {
    Random random(1);
    const Graph graph = randomGraph(random, 300, 0.4);
    QCOMPARE(searched(graph, 3), searched(graph, 1));
    QVERIFY(isMaximalAndIndependent(graph, searched(graph, 1, 0)));
  }
};

QTEST_APPLESS_MAIN(GraphTest)
#include "graph_test.moc"
