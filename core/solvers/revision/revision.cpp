#include "core/solvers/revision/revision.h"

#include "core/model/violations.h"
#include "core/run/parallel.h"
#include "core/solvers/problem/components.h"
#include "core/solvers/revision/mend_plan.h"
#include "core/solvers/revision/within_limit.h"

namespace tl {
namespace {

/// The most that it may cost to spare one label a change, as a share of the total.
constexpr double kShareForOneChange = 0.002;
/// A hidden label appears only if it is shown for so many milliseconds, unless that is much for it or for the
/// whole.
constexpr Time kWorthAppearing = 2000;

/// What is known of the previous showings as a whole. Values are in weight × milliseconds.
struct PreviousSchedule {
  Grouped<int> byVisit; ///< The indices of the showings of each of the instance's visits.
  double worth = 0;     ///< The worth of the part that k leaves.
  double mostWorth = 0; ///< The worth if every label were shown all the time.
};

/// Marks the labels that break a rule. The showings must keep k, which is the one rule that no single label
/// breaks.
std::vector<char> faultyLabels(const Instance &instance, const Showings &showings, const Rules &rules) {
  std::vector<char> isFaulty(instance.labelCount());
  for (const Violation &violation : violationsOf(instance, showings, rules)) {
    isFaulty[violation.label] = 1;
    if (violation.kind == Violation::Kind::Overlap)
      isFaulty[violation.other] = 1;
  }
  return isFaulty;
}

/// Returns the longest showings of a visit that keep their pauses to each other. A draft does not check
/// those.
VisitPlan withPausesKept(const VisitPlan &showings, const Problem &problem, VisitId visit) {
  std::vector<EntryShowing> longestFirst(showings.begin(), showings.end());
  std::ranges::stable_sort(longestFirst, std::greater(),
                           [](const EntryShowing &own) { return own.span.length(); });
  VisitPlan kept;
  for (const EntryShowing &showing : longestFirst) {
    const auto rulesItOut = [&](const EntryShowing &other) {
      return !problem.mayReturn(visit) || other.span.grown(problem.pause()).overlaps(showing.span);
    };
    if (std::ranges::none_of(kept, rulesItOut))
      kept.add(showing);
  }
  return kept;
}

Plan previousPlanOf(const Problem &problem, const Instance &instance, const Showings &showings,
                    const Grouped<int> &byVisit) {
  Plan plan = planOf(problem, instance, showings, byVisit);
  for (const VisitId visit : problem.visits.ids())
    plan[visit] = withPausesKept(plan[visit], problem, visit);
  return plan;
}

PresenceId firstPresenceOf(const Problem &problem, VisitId visit) {
  return problem.entries[problem.entriesOf(visit).first].presence;
}

/// Fills in the problem's `previous`. `start` is what k leaves of the previous plan.
void rememberPrevious(Problem &problem, const Plan &plan, const Plan &start, const Instance &instance,
                      const PreviousSchedule &schedule) {
  for (const VisitId visit : problem.visits.ids()) {
    const std::size_t showingCount =
        schedule.byVisit[instance.visitOf(firstPresenceOf(problem, visit))].size();
    // A label that has already lost a showing may change further at no cost.
    double revisionCost = 0;
    if (showingCount == 0) {
      // This cost does not depend on the previous plan, so that a revised plan is left alone when it is
      // revised again.
      revisionCost = std::min({problem.visits[visit].weight * kWorthAppearing, problem.mostWorth(visit) / 2,
                               kShareForOneChange * schedule.mostWorth});
    } else if (showingCount == std::size_t(start[visit].size())) {
      revisionCost = kShareForOneChange * schedule.worth;
    }
    problem.previous.push_back({.showings = plan[visit], .revisionCost = revisionCost});
  }
}

/// Returns the visits of the faulty labels. Pins come first, and then the lightest, since of two that overlap
/// the one that is mended first gives way.
std::vector<VisitId> faultyVisitsOf(const Problem &problem, const Instance &instance,
                                    const std::vector<char> &isLabelFaulty) {
  std::vector<VisitId> faulty;
  for (const VisitId visit : problem.visits.ids()) {
    if (isLabelFaulty[instance.presences()[firstPresenceOf(problem, visit)].label])
      faulty.push_back(visit);
  }
  std::ranges::stable_sort(faulty, {}, [&](VisitId visit) {
    return std::pair(!problem.visits[visit].pinned, problem.worth(problem.previous[visit].showings));
  });
  return faulty;
}

} // namespace

std::vector<Plan> revise(std::vector<Problem> &problems, const Instance &instance, const Rules &rules,
                         const Showings &previous, double budget, const Random &random,
                         const Deadline &deadline) {
  Showings showings = previous;
  std::erase_if(showings, [&](const Showing &showing) {
    return showing.presence < 0 || showing.presence >= instance.size();
  });
  PreviousSchedule schedule{.byVisit = showingsByVisit(instance, showings)};
  std::vector<Plan> previousPlans;
  std::vector<Plan> plans;
  double visitsInAll = 0;
  for (const Problem &problem : problems) {
    previousPlans.push_back(previousPlanOf(problem, instance, showings, schedule.byVisit));
    plans.push_back(withinLimit(problem, previousPlans.back()));
    visitsInAll += problem.visitCount();
  }
  const Showings kept = showingsIn(problems, plans, instance);
  schedule.worth = std::max(0.0, totalWorth(instance, kept, rules) * kMillisecondsPerSecond);
  for (const Instance::Visit &visit : instance.visits())
    schedule.mostWorth += visit.weight * double(visit.span.length());
  // The validator decides what is faulty, since a draft rejects a few valid showings that no search would
  // make.
  const std::vector<char> isLabelFaulty = faultyLabels(instance, kept, rules);

  parallelFor(problems.size(), deadline.control(), [&](std::size_t i) {
    Problem &problem = problems[i];
    rememberPrevious(problem, previousPlans[i], plans[i], instance, schedule);
    const PlanFaults faults{.visits = faultyVisitsOf(problem, instance, isLabelFaulty),
                            .overfull = overfullTimesOf(problem, previousPlans[i])};
    // The budget is that of two cores, and a problem is revised on one.
    const double mostWork = budget * std::min(0.5, problem.visitCount() / visitsInAll);
    plans[i] = mendPlan(problem, plans[i], faults, mostWork, random.branch(i), deadline);
    problem.previous.clear();
  });
  return plans;
}

} // namespace tl
