#include "core/graph/independent_set.h"

#include "core/graph/set_search.h"
#include "core/run/parallel.h"

#include <algorithm>
#include <cmath>

namespace tl {
namespace {

constexpr int kSearches = 4; ///< More differ more, and take longer.
constexpr int kRounds = 6;   ///< More find a little more, in more time.
/// For a search in a round, for each vertex and each end of an edge.
constexpr double kWork = 60;
constexpr double kCoreWork = 300; ///< Likewise, where the searches differ.
constexpr double kHot = 0.1;      ///< Hotter leaves a local best sooner, but settles later.
constexpr double kCold = 0.01;
constexpr int kSteps = 8; ///< Of cooling: more cool gently, each with less work.

/// Cools, and ends with moves that only go uphill.
void search(SetSearch &own, const Graph &graph, double effort, const Deadline &deadline) {
  const double work = effort * graph.size() * (graph.meanDegree() + 8) / kSteps;
  for (int step = 0; step < kSteps && !deadline.passed(); ++step)
    own.moveFor(work, step + 1 == kSteps ? 0 : kHot * std::pow(kCold / kHot, step / (kSteps - 2.0)));
}

} // namespace

VertexSet heavyIndependentSet(const Graph &graph, Random random, const Deadline &deadline) {
  Control control = deadline.control();
  control.threads = graph.size() < kLeastVerticesForThreads ? 1 : control.threads;
  std::vector<SetSearch> searches;
  searches.reserve(kSearches);
  for (int i = 0; i < kSearches; ++i)
    searches.emplace_back(graph, Random(random.next()));
  SetSearch best(graph, Random(random.next()));
  for (int round = 0; round < kRounds && !deadline.passed(); ++round) {
    parallelFor(searches.size(), control,
                [&](std::size_t i) { search(searches[i], graph, kWork, deadline); });
    for (const SetSearch &one : searches)
      best.learnFrom(one.set());
    std::vector<int> disputed;
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
      if (std::ranges::any_of(searches, [&](auto &one) { return one.set()[vertex] != best.set()[vertex]; }))
        disputed.push_back(vertex);
    }
    if (disputed.empty())
      break;
    // What all sets hold has no neighbour in any, so it goes with every independent set of the others.
    const Graph core = graph.among(disputed);
    std::vector<VertexSet> found(kSearches, best.set());
    const Random seeds(random.next());
    parallelFor(found.size(), control, [&](std::size_t i) {
      SetSearch inCore(core, seeds.branch(i));
      search(inCore, core, kCoreWork, deadline);
      for (int vertex = 0; vertex < core.size(); ++vertex)
        found[i][disputed[vertex]] = inCore.set()[vertex];
    });
    for (const VertexSet &set : found)
      best.learnFrom(set);
    // The others stay apart, or there would be nothing to dispute.
    searches[round % kSearches].learnFrom(best.set());
  }
  VertexSet set = best.set();
  for (int vertex = 0; vertex < graph.size(); ++vertex)
    set[vertex] =
        char(std::ranges::none_of(graph.neighboursOf(vertex), [&](int other) { return set[other]; }));
  return set;
}

} // namespace tl
