#include "core/solvers/strategies/independent_set_strategy.h"

#include "core/graph/independent_set.h"
#include "core/solvers/search/mender.h"
#include "core/solvers/search/recombine.h"

namespace tl {
namespace {

/// Returns the graph that has a vertex for each visit, and an edge for each conflict and each rivalry.
Graph conflictGraphOf(const Problem &problem) {
  std::vector<double> weights;
  for (const EntryId entry : problem.entries.ids())
    weights.push_back(problem.worth(entry, problem.entries[entry].span));
  const auto forEachEdge = [&](auto emit) {
    for (const VisitId visit : problem.visits.ids()) {
      for (const Problem::Link &link : problem.links[visit])
        emit(visit, link.other);
      for (const VisitId rival : problem.rivals[visit])
        emit(visit, rival);
    }
  };
  return {std::move(weights), Grouped<int>::collect(problem.visits.size(), forEachEdge)};
}

/// Returns a valid plan even if the deadline has passed.
Plan searchIndependentSet(const Problem &problem, Random random, const Deadline &deadline) {
  std::vector<int> usable;
  for (const Problem::Entry &entry : problem.entries) {
    if (entry.allowed.contains(entry.span))
      usable.push_back(entry.visit);
  }
  Plan plan(problem.visits.size());
  if (usable.empty())
    return plan;
  const Graph graph = conflictGraphOf(problem).among(usable);
  const VertexSet isShown = heavyIndependentSet(graph, random, deadline);
  for (std::size_t vertex = 0; vertex < usable.size(); ++vertex) {
    const VisitId visit(usable[vertex]);
    if (isShown[vertex])
      plan[visit] = VisitPlan(soleEntryOf(visit), problem.visits[visit].span);
  }
  return plan;
}

} // namespace

bool IndependentSetStrategy::usesAllCores() const {
  return problem().visitCount() >= kLeastVerticesForThreads;
}

Plan IndependentSetStrategy::search(const SearchRun &, const Random &random, const Deadline &deadline) const {
  return mergedWithWarmStart(problem(), searchIndependentSet(problem(), random, deadline), random);
}

Strategy::Improver IndependentSetStrategy::improver(const Plan &) const {
  return [this](const Plan &plan, const Attempt &attempt) {
    return recombine(problem(), plan,
                     searchIndependentSet(problem(), Random(attempt.random.next()), attempt.deadline));
  };
}

} // namespace tl
