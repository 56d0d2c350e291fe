#include "core/solvers/revision/mend_plan.h"

#include "core/solvers/search/mender.h"
#include "core/solvers/strategies/extended_strategy.h"

namespace tl {
namespace {

/// The tries for one problem, which are shared among its faults. More change fewer labels, and take longer.
constexpr int kTriesInAll = 1200;
constexpr int kLeastTriesForDemand = 30;
constexpr int kMostTriesForDemand = 240;
constexpr int kMostTriesForRefit = 40;
/// Where at least so many labels have moved, and this share of those that are shown, a search among them
/// finds much that taking turns does not.
constexpr int kLeastMovedForSearch = 15;
constexpr double kLeastShareForSearch = 0.15;

/// Whether a visit has appeared, has gone, or has left all the places that it had in the previous plan.
bool hasMoved(const Problem &problem, const Plan &plan, VisitId visit) {
  const VisitPlan &before = problem.previous[visit].showings;
  const VisitPlan &now = plan[visit];
  return now != before &&
         std::ranges::find_first_of(now, before, {}, &EntryShowing::entry, &EntryShowing::entry) == now.end();
}

/// Marks the visits that have moved and their hidden neighbours. It marks none if only a few have moved.
VisitFlags unsettledIn(const Problem &problem, const Plan &plan) {
  VisitFlags isUnsettled(plan.size());
  int moved = 0;
  int shown = 0;
  for (const VisitId visit : problem.visits.ids()) {
    if (!plan[visit].empty())
      ++shown;
    if (!hasMoved(problem, plan, visit))
      continue;
    ++moved;
    isUnsettled[visit] = 1;
    for (const Problem::Link &link : problem.links[visit]) {
      if (plan[link.other].empty())
        isUnsettled[link.other] = 1;
    }
  }
  const bool areFew = moved < kLeastMovedForSearch || moved < kLeastShareForSearch * shown;
  return areFew ? VisitFlags(plan.size()) : isUnsettled;
}

/// Returns the unsettled visits, and all that are in view while the previous plan showed more than k.
std::vector<VisitId> visitsToSearch(const Problem &problem, const Plan &plan, const SpanSet &overfull) {
  const VisitFlags isUnsettled = unsettledIn(problem, plan);
  std::vector<VisitId> visits;
  for (const VisitId visit : problem.visits.ids()) {
    if (isUnsettled[visit] || !intersection(overfull, {problem.visits[visit].span}).empty())
      visits.push_back(visit);
  }
  return visits;
}

void mendFaults(Mender &mender, const std::vector<VisitId> &faulty, const Control &control) {
  Draft &draft = mender.draft();
  const Problem &problem = draft.problem();
  const auto isUnmet = [&](const Problem::Demand &demand) { return !problem.isMet(demand, draft.plan()); };
  const int demandCount =
      int(std::ranges::count_if(problem.demands, isUnmet) + std::ssize(problem.softDemands));
  const int demandTries =
      std::clamp(kTriesInAll / (demandCount + 1), kLeastTriesForDemand, kMostTriesForDemand);
  for (const Problem::Demand &demand : problem.softDemands) {
    control.throwIfCancelled();
    mender.meetSoftDemand(demand, demandTries);
  }
  mender.meetDemands(demandTries);

  const auto isInvalid = [&](VisitId visit) { return !draft.bestResponse(visit).currentIsValid; };
  for (const VisitId visit : faulty) {
    control.throwIfCancelled();
    if (isInvalid(visit))
      mender.refit(visit, std::min(kMostTriesForRefit, kTriesInAll / int(faulty.size())));
  }
  // What could not be mended by itself is hidden, and all labels settle anew.
  if (std::ranges::any_of(faulty, isInvalid)) {
    for (const VisitId visit : faulty) {
      if (isInvalid(visit) && !problem.visits[visit].pinned)
        mender.settler().change(visit, {});
    }
    mender.settler().repair();
  }
  mender.meetDemands(demandTries);
}

bool showsAllThatIsNeeded(const Problem &problem, const Plan &plan) {
  for (const VisitId visit : problem.visits.ids()) {
    if (problem.visits[visit].pinned && plan[visit].empty())
      return false;
  }
  return problem.meetsDemands(plan);
}

/// The last resort. It begins with the warm start, or with the pins alone, and adds what it can of the plan.
Plan rebuiltFromWarmStart(const Problem &problem, const Plan &plan, Random random) {
  Mender mender(problem, problem.warmStart.empty() ? Plan(plan.size()) : problem.warmStart, random);
  Draft &draft = mender.draft();
  for (const VisitId visit : problem.visits.ids()) {
    if (problem.visits[visit].pinned && draft.showingsOf(visit).empty())
      mender.refit(visit, 0);
  }
  for (const VisitId visit : problem.visits.ids()) {
    if (plan[visit].empty() || !draft.showingsOf(visit).empty())
      continue;
    if (mender.settler().force(visit, plan[visit], random) && mender.settler().settle(random))
      draft.commit();
    else
      mender.settler().abandon();
  }
  return draft.plan();
}

} // namespace

Plan mendPlan(const Problem &problem, const Plan &start, const PlanFaults &faults, double mostWork,
              const Random &random, const Deadline &deadline) {
  Mender mender(problem, start, random);
  Draft &draft = mender.draft();
  if (!faults.visits.empty() || !problem.demands.empty() || !problem.softDemands.empty())
    mendFaults(mender, faults.visits, deadline.control());
  if (!showsAllThatIsNeeded(problem, draft.plan()))
    draft.reset(rebuiltFromWarmStart(problem, draft.plan(), random));
  mender.settler().fill();

  std::vector<VisitId> region = visitsToSearch(problem, draft.plan(), faults.overfull);
  if (region.empty())
    return draft.plan();
  // In a revision, a draft works as for the extended form whatever the problem, so that form's tuning
  // applies.
  const AnnealingTuning &tuning = ExtendedStrategy::kTuning;
  const double usualWork = usualAnnealingWork(problem, tuning) * double(region.size()) / problem.visitCount();
  const AnnealingRun run{.work = std::min(usualWork, mostWork),
                         .start = &draft.plan(),
                         .temperature = AnnealingRun::Temperature::Warm,
                         .region = std::move(region)};
  draft.reset(anneal(problem, tuning, run, random.branch(0), deadline));
  mender.settler().fill();
  return draft.plan();
}

} // namespace tl
