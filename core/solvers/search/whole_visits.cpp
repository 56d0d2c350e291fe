#include "core/solvers/search/whole_visits.h"

#include "core/graph/independent_set.h"

namespace tl {

Plan searchWholeVisits(const Problem &problem, Random random, const Deadline &deadline) {
  std::vector<double> weights;
  std::vector<int> usable;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    const Problem::Entry &entry = problem.entries[visit];
    weights.push_back(problem.worth(visit, entry.span));
    if (entry.allowed.contains(entry.span))
      usable.push_back(visit);
  }
  const Graph graph =
      Graph(weights, Grouped<int>::collect(weights.size(),
                                           [&](auto emit) {
                                             for (int visit = 0; visit < problem.visitCount(); ++visit) {
                                               for (const Problem::Link &link : problem.links[visit])
                                                 emit(visit, link.other);
                                               for (const int rival : problem.rivals[visit])
                                                 emit(visit, rival);
                                             }
                                           }))
          .among(usable);
  Plan plan(problem.visits.size());
  const VertexSet shown = usable.empty() ? VertexSet() : heavyIndependentSet(graph, random, deadline);
  for (std::size_t i = 0; i < usable.size(); ++i)
    plan[usable[i]] = {usable[i], shown[i] ? problem.entries[usable[i]].span : Span{}};
  return plan;
}

} // namespace tl
