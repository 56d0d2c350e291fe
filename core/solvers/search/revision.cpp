#include "core/solvers/search/revision.h"

#include "core/model/violations.h"
#include "core/run/parallel.h"
#include "core/solvers/search/annealer.h"
#include "core/solvers/search/mender.h"
#include "core/solvers/search/within_limit.h"

#include <utility>

namespace tl {
namespace {

/// The most that sparing one label a change may cost, as a share of the total.
constexpr double kShareForOneChange = 0.002;
/// A hidden label appears for no less, unless that is much for it or for the whole.
constexpr Time kWorthAppearing = 2000;
/// Of one problem, shared among its faults. More change fewer labels, and take longer.
constexpr int kTriesInAll = 1200;
constexpr int kMostTriesForDemand = 240;
constexpr int kMostTriesForRefit = 40;
/// Where more labels have a new place, a search among them finds much that taking turns does not.
constexpr int kLeastNewForSearch = 15;
constexpr double kLeastShareForSearch = 0.15;

/// What is known of the earlier showings as a whole.
struct Earlier {
  Grouped<int> byVisit;
  double worth = 0;     ///< Of the part that k leaves.
  double mostWorth = 0; ///< Of any plan.
};

/// The showings must keep k, which is the one rule that no single label breaks.
std::vector<char> faultyLabels(const Instance &instance, const Showings &showings, const Rules &rules) {
  std::vector<char> isFaulty(instance.labelCount());
  for (const Violation &violation : violationsOf(instance, showings, rules)) {
    isFaulty[violation.label] = 1;
    if (violation.kind == Violation::Kind::Overlap)
      isFaulty[violation.other] = 1;
  }
  return isFaulty;
}

/// A draft does not check the pauses within a course.
Course withItsPauses(const Course &course, const Problem &problem, int visit) {
  Showings byLength(course.begin(), course.end());
  std::ranges::stable_sort(byLength, std::greater(), [](const Showing &own) { return own.span.length(); });
  Course kept;
  for (const Showing &showing : byLength) {
    const auto isNear = [&](const Showing &other) {
      return !problem.rules.hasReturns() || problem.visits[visit].pinned ||
             other.span.grown(problem.rules.minHidden).overlaps(showing.span);
    };
    if (std::ranges::none_of(kept, isNear))
      kept.add(showing);
  }
  return kept;
}

Plan earlierPlanOf(const Problem &problem, const Instance &instance, const Showings &showings,
                   const Grouped<int> &byVisit) {
  Plan plan = planOf(problem, instance, showings, byVisit);
  for (int visit = 0; visit < problem.visitCount(); ++visit)
    plan[visit] = withItsPauses(plan[visit], problem, visit);
  return plan;
}

/// `start` is what k leaves of the earlier plan. A label that it cuts has changed already.
void formHabits(Problem &problem, const Plan &plan, const Plan &start, const Instance &instance,
                const Earlier &earlier) {
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    const int origin = instance.visitOf(problem.entries[problem.visits[visit].first].origin);
    const std::size_t showings = earlier.byVisit[origin].size();
    // This does not depend on the earlier plan, so that a revised plan is left alone when it is revised
    // again.
    const double toAppear = std::min({problem.visits[visit].weight * kWorthAppearing,
                                      problem.mostWorth(visit) / 2, kShareForOneChange * earlier.mostWorth});
    const bool isWhole = showings == std::size_t(start[visit].size());
    const double toChange = isWhole ? kShareForOneChange * earlier.worth : 0;
    problem.habits.push_back({plan[visit], showings == 0 ? toAppear : toChange});
  }
}

/// The lightest first, as of two that overlap the first gives way.
std::vector<int> faultsOf(const Problem &problem, const Instance &instance,
                          const std::vector<char> &isFaulty) {
  std::vector<int> faults;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (isFaulty[instance.presences()[problem.entries[problem.visits[visit].first].origin].label])
      faults.push_back(visit);
  }
  std::ranges::stable_sort(faults, {}, [&](int visit) {
    return std::pair(!problem.visits[visit].pinned, problem.worth(problem.habits[visit].course));
  });
  return faults;
}

/// Those at a new place or gone, and the hidden ones beside them. Empty if they are few.
std::vector<int> unsettledIn(const Problem &problem, const Plan &plan) {
  std::vector<char> isFree(plan.size());
  int moved = 0;
  int shown = 0;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    const Course &habit = problem.habits[visit].course;
    shown += plan[visit].empty() ? 0 : 1;
    if (plan[visit] == habit || std::ranges::find_first_of(plan[visit], habit, {}, &Showing::presence,
                                                           &Showing::presence) != plan[visit].end())
      continue;
    ++moved;
    isFree[visit] = 1;
    for (const Problem::Link &link : problem.links[visit])
      isFree[link.other] = char(isFree[link.other] || plan[link.other].empty());
  }
  std::vector<int> visits;
  for (int visit = 0; moved >= std::max<double>(kLeastNewForSearch, kLeastShareForSearch * shown) &&
                      visit < problem.visitCount();
       ++visit) {
    if (isFree[visit])
      visits.push_back(visit);
  }
  return visits;
}

/// Those that are in view while the earlier plan showed more than k. They all compete for the room.
std::vector<int> contendersIn(const Problem &problem, const SpanSet &overfull) {
  std::vector<int> visits;
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (!intersection(overfull, {problem.visits[visit].span}).empty())
      visits.push_back(visit);
  }
  return visits;
}

void mend(Mender &mender, const std::vector<int> &faults, const Control &control) {
  Draft &draft = mender.draft();
  const Problem &problem = draft.problem();
  const auto unmet = std::ranges::count_if(
      problem.demands, [&](const Problem::Demand &demand) { return !problem.isMet(demand, draft.plan()); });
  const int demandTries =
      std::clamp(kTriesInAll / int(unmet + std::ssize(problem.wishes) + 1), 30, kMostTriesForDemand);
  for (const Problem::Demand &wish : problem.wishes) {
    control.throwIfCancelled();
    mender.grant(wish, demandTries);
  }
  mender.meetDemands(demandTries);
  for (const int visit : faults) {
    control.throwIfCancelled();
    if (!draft.bestCourse(visit).currentIsValid)
      mender.refit(visit, std::min(kMostTriesForRefit, kTriesInAll / int(faults.size())));
  }
  if (std::ranges::any_of(faults, [&](int visit) { return !draft.bestCourse(visit).currentIsValid; })) {
    for (const int visit : faults) {
      if (!draft.bestCourse(visit).currentIsValid && !problem.visits[visit].pinned)
        mender.settler().change(visit, {});
    }
    mender.settler().repair();
  }
  mender.meetDemands(demandTries);
}

bool showsAllThatIsNeeded(const Problem &problem, const Plan &plan) {
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (problem.visits[visit].pinned && plan[visit].empty())
      return false;
  }
  return problem.meetsDemands(plan);
}

/// The last resort: the known plan or the pins alone, and of the other what fits beside it.
Plan besideKnown(const Problem &problem, const Plan &plan, Random random) {
  Mender mender(problem, problem.known.empty() ? Plan(plan.size()) : problem.known, random);
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (problem.visits[visit].pinned && mender.draft().course(visit).empty())
      mender.refit(visit, 0);
  }
  for (int visit = 0; visit < problem.visitCount(); ++visit) {
    if (plan[visit].empty() || !mender.draft().course(visit).empty())
      continue;
    if (mender.settler().force(visit, plan[visit], random) && mender.settler().settle(random))
      mender.draft().commit();
    mender.settler().forget();
    mender.draft().rollBack();
  }
  return mender.draft().plan();
}

Plan revised(const Problem &problem, const Plan &start, const std::vector<int> &faults,
             const SpanSet &overfull, double mostWork, const Random &random, const Deadline &deadline) {
  Mender mender(problem, start, random);
  Draft &draft = mender.draft();
  if (!faults.empty() || !problem.demands.empty() || !problem.wishes.empty())
    mend(mender, faults, deadline.control());
  if (!showsAllThatIsNeeded(problem, draft.plan()))
    draft.reset(besideKnown(problem, draft.plan(), random));
  mender.settler().fill();
  std::vector<int> unsettled;
  std::ranges::set_union(unsettledIn(problem, draft.plan()), contendersIn(problem, overfull),
                         std::back_inserter(unsettled));
  if (!unsettled.empty()) {
    const double usual = annealingWork(problem) * double(unsettled.size()) / problem.visitCount();
    const AnnealingRun run{.work = std::min(usual, mostWork),
                           .start = &draft.plan(),
                           .heat = AnnealingRun::Heat::Warm,
                           .region = std::move(unsettled)};
    draft.reset(anneal(problem, run, random.branch(0), deadline));
    mender.settler().fill();
  }
  return draft.plan();
}

} // namespace

std::vector<Plan> revise(std::vector<Problem> &problems, const Instance &instance, const Rules &rules,
                         const Showings &showings, double budget, const Random &random,
                         const Deadline &deadline) {
  Showings known;
  std::ranges::copy_if(showings, std::back_inserter(known), [&](const Showing &showing) {
    return showing.presence >= 0 && showing.presence < instance.size();
  });
  Earlier earlier{showingsByVisit(instance, known)};
  std::vector<Plan> earlierPlans;
  std::vector<Plan> plans;
  for (const Problem &problem : problems) {
    earlierPlans.push_back(earlierPlanOf(problem, instance, known, earlier.byVisit));
    plans.push_back(withinLimit(problem, earlierPlans.back()));
  }
  const Showings left = showingsIn(problems, plans, instance);
  earlier.worth = std::max(0.0, totalWorth(instance, left, rules) * 1000);
  for (const Instance::Visit &visit : instance.visits())
    earlier.mostWorth += visit.weight * double(visit.span.length());
  // The validator decides, since a draft rejects a few valid courses that no search would take.
  const std::vector<char> isFaulty = faultyLabels(instance, left, rules);
  double visitsInAll = 0;
  for (const Problem &problem : problems)
    visitsInAll += problem.visitCount();
  parallelFor(problems.size(), deadline.control(), [&](std::size_t i) {
    Problem &problem = problems[i];
    // The budget is that of two cores, and a problem is revised on one.
    const double mostWork = budget * std::min(0.5, problem.visitCount() / visitsInAll);
    formHabits(problem, earlierPlans[i], plans[i], instance, earlier);
    // The short cuts of a plain problem know no habits.
    const bool isPlain = std::exchange(problem.isPlain, false);
    plans[i] = revised(problem, plans[i], faultsOf(problem, instance, isFaulty),
                       overfullTimesOf(problem, earlierPlans[i]), mostWork, random.branch(i), deadline);
    problem.habits.clear();
    problem.isPlain = isPlain;
  });
  return plans;
}

} // namespace tl
