#include "core/solvers/ilp/window_search.h"

#include "core/solvers/ilp/ilp_run.h"

#include <queue>

namespace tl {
namespace {

/// A window grows until it has so many variables. A larger one gains more, but CBC takes far longer.
constexpr int kWindowVariables = 3000;
/// The most nodes that CBC searches in one window.
constexpr int kWindowNodes = 10;
/// The centre of a window is the entry with the most disagreement, of a first one and so many others.
constexpr int kDrawsForCentre = 20;

} // namespace

WindowSearch::WindowSearch(const EventRelaxation &relaxation, const Plan &incumbent)
    : mChoices(relaxation.choices()) {
  for (const VisitId visit : incumbent.ids())
    mDisagreement.push_back(relaxation.disagreement(soleEntryOf(visit), incumbent[visit].hull()));
}

EntryId WindowSearch::drawCentre(Random &random) const {
  EntryId centre(random.below(mDisagreement.size()));
  for (int draw = 0; draw < kDrawsForCentre; ++draw) {
    const EntryId other(random.below(mDisagreement.size()));
    if (mDisagreement[other] > mDisagreement[centre])
      centre = other;
  }
  return centre;
}

/// An entry joins the window the sooner, the longer it overlaps the entries in it, and the more disagreement
/// it has.
EntryFlags WindowSearch::drawWindow(Random &random) const {
  const Problem &problem = mChoices.problem();
  const EntryId centre = drawCentre(random);
  std::priority_queue<std::pair<double, EntryId>> queue;
  queue.emplace(0, centre);
  // Under k, all labels of the same time compete with the centre.
  if (problem.hasLimit()) {
    for (const EntryId entry : problem.entries.ids()) {
      if (mChoices.hull(entry).overlaps(mChoices.hull(centre)))
        queue.emplace(mDisagreement[entry] * random.unit(), entry);
    }
  }
  IdVector<EntryId, double> contact(problem.entries.size());
  EntryFlags isInWindow(problem.entries.size());
  int variables = 0;
  while (!queue.empty() && variables < kWindowVariables) {
    const EntryId entry = queue.top().second;
    queue.pop();
    if (isInWindow[entry])
      continue;
    isInWindow[entry] = 1;
    variables += mChoices.variablesOf(entry).size();
    mChoices.forEachOverlap(entry, [&](EntryId other, Span overlap) {
      const Span hull = mChoices.hull(other);
      if (isInWindow[other] || !hull.overlaps(overlap))
        return;
      contact[other] += double(overlap.length()) / double(hull.length());
      queue.emplace(contact[other] * mDisagreement[other] * (0.5 + random.unit()), other);
    });
  }
  return isInWindow;
}

Plan WindowSearch::improve(Plan plan, int windows, Random &random, WorkerPool &workers,
                           const Deadline &deadline) const {
  for (int window = 0; window < windows && !workers.hasFailed() && !deadline.passed(); ++window) {
    const Choices choices = mChoices.fixedOutside(drawWindow(random), plan);
    IlpRun run(choices, plan, {}, deadline);
    run.solveAll(workers, kWindowNodes, deadline);
    plan = run.plan();
  }
  return plan;
}

} // namespace tl
