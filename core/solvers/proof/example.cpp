#include "core/solvers/proof/example.h"

#include "core/solvers/ilp/ilp_run.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/search/mender.h"

namespace tl {
namespace {

constexpr int kExampleRounds = 8;
constexpr int kTriesForExample = 24;
/// Any label of an instance with so few presences may be a witness; in a larger one, only a neighbour.
constexpr int kMostPresencesForAll = 200;
/// CBC looks at no larger problem, and no further. More find an example in rarer cases, and take longer.
constexpr std::size_t kMostOverlapsForCbc = 2000;
constexpr int kExampleNodes = 300;

bool overlapWhenBothHold(const Problem &problem, EntryId first, EntryId second, Span span) {
  const VisitId own = problem.entries[first].visit;
  const VisitId other = problem.entries[second].visit;
  bool found = own == other && first != second;
  for (const Problem::Link &link : problem.links[own]) {
    if (link.other == other)
      problem.forEachBlocked(own, link, second, [&](EntryId entry, Span blocked) {
        found = found || (entry == first && blocked.overlaps(span));
      });
  }
  return found;
}

/// The usual contradiction, which needs no search.
bool haveDemandsForOneRoom(const Problem &problem) {
  for (const Problem::Demand &first : problem.demands) {
    for (const Problem::Demand &second : std::span(problem.demands.data(), &first)) {
      const Span both = first.span.intersection(second.span);
      if (!both.empty() && std::ranges::all_of(first.entries, [&](EntryId a) {
            return std::ranges::all_of(second.entries,
                                       [&](EntryId b) { return overlapWhenBothHold(problem, a, b, both); });
          }))
        return true;
    }
  }
  return false;
}

std::optional<Plan> examplePlanOf(const Problem &problem, WorkerPool &workers, const Control &control) {
  Draft filled(problem);
  Settler(filled).repair();
  for (int round = 0; round < kExampleRounds; ++round) {
    control.throwIfCancelled();
    if (Mender mender(problem, filled.plan(), Random(round)); mender.meetDemands(kTriesForExample))
      return mender.draft().plan();
  }
  if (problem.blocked.items().size() + problem.links.items().size() > kMostOverlapsForCbc)
    return std::nullopt;
  // Only the count of nodes ends this, so that an edit holds or fails alike on every machine.
  const Deadline deadline(control, HUGE_VAL);
  const Choices choices(problem, control);
  IlpRun run(choices, filled.plan(), {}, deadline);
  run.solveAll(workers, kExampleNodes, deadline);
  const Plan plan = run.plan();
  return problem.meetsDemands(plan) ? std::optional(plan) : std::nullopt;
}

std::vector<char> withNeighbours(const std::vector<char> &visits, const Instance &instance) {
  std::vector<char> wider = visits;
  if (instance.size() <= kMostPresencesForAll)
    wider.assign(visits.size(), 1);
  for (const Conflict &conflict : instance.conflicts()) {
    if (visits[conflict.a] || visits[conflict.b])
      wider[conflict.a] = wider[conflict.b] = 1;
  }
  return wider;
}

} // namespace

std::optional<Showings> exampleFor(const Instance &instance, const Rules &rules, WorkerPool &workers,
                                   const Control &control) {
  if (!instance.example().empty())
    return instance.example();
  // Whether demands can be met does not depend on costs, but a search would hide the witnesses that do not
  // pay.
  Rules withFreeChanges = rules;
  withFreeChanges.changeCost = 0;
  std::vector<char> visits(instance.visits().size());
  for (const Demand &demand : instance.demands()) {
    for (const int p : demand.isWish ? std::span<const int>() : demand.presences)
      visits[instance.visitOf(p)] = 1;
  }
  try {
    // Mostly the labels that are demanded give each other all the causes that they need.
    for (const bool isAlone : {true, false}) {
      const std::vector<Problem> problems = makeProblemsOf(visits, instance, withFreeChanges, control);
      if (isAlone && std::ranges::any_of(problems, haveDemandsForOneRoom))
        return std::nullopt;
      std::vector<Plan> plans;
      std::vector<char> stuck(visits.size());
      for (const Problem &problem : problems) {
        const std::optional<Plan> plan = examplePlanOf(problem, workers, control);
        plans.push_back(plan.value_or(Plan()));
        for (const Problem::Entry &entry : plan ? std::span<const Problem::Entry>() : problem.entries)
          stuck[instance.visitOf(entry.presence)] = 1;
      }
      if (std::ranges::count(stuck, 1) == 0)
        return showingsIn(problems, plans, instance);
      std::ranges::transform(visits, withNeighbours(stuck, instance), visits.begin(), std::bit_or());
    }
  } catch (const UnmetDemands &) { // NOLINT(bugprone-empty-catch): a demand has no room at all.
  }
  return std::nullopt;
}

} // namespace tl
