#include "core/graph/independent_set.h"

#include "core/graph/set_search.h"
#include "core/run/parallel.h"

#include <algorithm>
#include <cmath>

namespace tl {
namespace {

/// The number of local searches that run side by side. More of them differ in more places, and take longer.
constexpr int kSearches = 4;
/// How often their sets are compared. More rounds find a little more, in more time.
constexpr int kRounds = 6;
/// The work of one search in one round, for each vertex and for each end of an edge.
constexpr double kWorkInWholeGraph = 60;
/// The same for a search among the vertices in which the sets differ.
constexpr double kWorkInDisputedPart = 300;
/// A hotter start leaves a local optimum sooner, but settles later.
constexpr double kFirstTemperature = 0.1;
constexpr double kLastTemperature = 0.01;
/// More steps cool more gently, each with less work.
constexpr int kCoolingSteps = 8;

/// Cools geometrically, and then ends with a step whose moves only go uphill.
void annealSet(SetSearch &search, const Graph &graph, double workFactor, const Deadline &deadline) {
  const double workPerStep = workFactor * graph.size() * (graph.meanDegree() + 8) / kCoolingSteps;
  for (int step = 0; step < kCoolingSteps && !deadline.passed(); ++step) {
    const double progress = step / (kCoolingSteps - 2.0);
    const bool isLast = step + 1 == kCoolingSteps;
    search.moveFor(workPerStep,
                   isLast ? 0 : kFirstTemperature * std::pow(kLastTemperature / kFirstTemperature, progress));
  }
}

/// Returns the vertices on which any search disagrees with the best set.
std::vector<int> disputedVertices(const std::vector<SetSearch> &searches, const VertexSet &best) {
  std::vector<int> disputed;
  for (int vertex = 0; vertex < int(best.size()); ++vertex) {
    if (std::ranges::any_of(searches,
                            [&](const SetSearch &search) { return search.set()[vertex] != best[vertex]; }))
      disputed.push_back(vertex);
  }
  return disputed;
}

/// Adds every vertex that has no neighbour in the set.
VertexSet madeMaximal(VertexSet set, const Graph &graph) {
  for (int vertex = 0; vertex < graph.size(); ++vertex)
    set[vertex] =
        char(std::ranges::none_of(graph.neighboursOf(vertex), [&](int other) { return set[other]; }));
  return set;
}

} // namespace

VertexSet heavyIndependentSet(const Graph &graph, Random random, const Deadline &deadline) {
  Control control = deadline.control();
  if (graph.size() < kLeastVerticesForThreads)
    control.threads = 1;
  std::vector<SetSearch> searches;
  searches.reserve(kSearches);
  for (int i = 0; i < kSearches; ++i)
    searches.emplace_back(graph, Random(random.next()));
  SetSearch best(graph, Random(random.next()));
  for (int round = 0; round < kRounds && !deadline.passed(); ++round) {
    parallelFor(searches.size(), control,
                [&](std::size_t i) { annealSet(searches[i], graph, kWorkInWholeGraph, deadline); });
    for (const SetSearch &search : searches)
      best.takeBetterParts(search.set());
    const std::vector<int> disputed = disputedVertices(searches, best.set());
    if (disputed.empty())
      break;

    // A vertex that is in all sets has no neighbour in any, so it goes with every independent set of the
    // disputed ones.
    const Graph disputedPart = graph.among(disputed);
    std::vector<VertexSet> found(kSearches, best.set());
    const Random seeds(random.next());
    parallelFor(found.size(), control, [&](std::size_t i) {
      SetSearch search(disputedPart, seeds.branch(i));
      annealSet(search, disputedPart, kWorkInDisputedPart, deadline);
      for (int vertex = 0; vertex < disputedPart.size(); ++vertex)
        found[i][disputed[vertex]] = search.set()[vertex];
    });
    for (const VertexSet &set : found)
      best.takeBetterParts(set);
    // Only one search hears of the best set. If all did, they would have nothing left to disagree on.
    searches[round % kSearches].takeBetterParts(best.set());
  }
  return madeMaximal(best.set(), graph);
}

} // namespace tl
