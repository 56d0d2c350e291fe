#include "core/solvers/search/chains.h"

#include "core/run/parallel.h"
#include "core/solvers/search/annealer.h"
#include "core/solvers/search/mender.h"
#include "core/solvers/search/negotiation.h"
#include "core/solvers/search/priced_start.h"
#include "core/solvers/search/recombine.h"
#include "core/solvers/search/regions.h"
#include "core/solvers/search/whole_visits.h"

#include <numeric>

namespace tl {
namespace {

/// Annealing runs per component. It is fixed, so that the number of cores cannot change the result.
constexpr std::size_t kChains = 2;

/// More polishes finer, for longer. A small problem can afford more.
double polishingWork(const Problem &problem) {
  return std::clamp(6e7, 6e4 * problem.visitCount(), 3e5 * problem.visitCount());
}

/// Where labels have many neighbours, a brief negotiation does what the hot part of annealing does, sooner.
bool isCrowded(const Problem &problem) {
  constexpr std::size_t kLeastLinksPerVisit = 20; // With fewer, hot annealing does as well.
  return isFreeToEnter(problem) && problem.visitCount() >= Regions::kLeastVisits &&
         problem.links.items().size() >= kLeastLinksPerVisit * problem.visits.size();
}

/// Such a problem has only one chain.
bool takesAllCores(const Problem &problem) {
  return hasRegions(problem) || (isIndependentSet(problem) && problem.visitCount() >= Regions::kLeastVisits);
}

/// How long all chains of a problem take, as work at kWorkPerSecond. Some kinds of search do more work in a
/// second than others. The factors were measured on drives through Helsinki and Monaco.
double durationOfChains(const Problem &problem) {
  constexpr double kOfNegotiation = 1.4;
  constexpr double kOfCrowded = 0.35;
  constexpr double kOfAnnealing = 0.7;
  // Its work is small and fixed, and it has a good set at any moment.
  if (isIndependentSet(problem))
    return 0;
  if (isForNegotiation(problem))
    return kOfNegotiation * searchWork(problem) +
           (takesAllCores(problem) ? 0 : kOfAnnealing * annealingWork(problem));
  return (isCrowded(problem) ? kOfCrowded : kOfAnnealing) * searchWork(problem);
}

/// One search, of the best kind for its problem. `work` is that of annealing alone, at this effort.
Plan runChain(const Problem &problem, bool isLast, double effort, double work, const Random &random,
              const Deadline &deadline) {
  constexpr double kBriefRounds = 90; // More give a better start, and leave less time.
  constexpr double kWorkAfterBriefRounds = 0.38;
  if (isIndependentSet(problem))
    return withKnown(problem, searchWholeVisits(problem, random, deadline), random);
  Plan start;
  AnnealingRun run{.work = work};
  if (isLast && isForNegotiation(problem)) {
    start = negotiate(problem, effort * kUsualRounds, random.branch(0), deadline);
    run = {effort * polishingWork(problem), &start, AnnealingRun::Heat::Mild};
  } else if (isCrowded(problem)) {
    start = negotiate(problem, effort * kBriefRounds, random.branch(0), deadline);
    run = {work * kWorkAfterBriefRounds, &start, AnnealingRun::Heat::Warm};
  } else if (isLast && problem.isPlain && problem.rules.maxActive > 0) {
    // Under k, one swap can call for a chain of others along the whole route, which local moves seldom find.
    start = pricedStart(problem, work * 0.4, random, deadline);
    run = {work * 0.6, &start, AnnealingRun::Heat::Warm};
  }
  if (!problem.known.empty()) {
    start = run.start ? withKnown(problem, start, random) : problem.known;
    run.start = &start;
  }
  return withKnown(problem, (hasRegions(problem) ? annealInRegions : anneal)(problem, run, random, deadline),
                   random);
}

} // namespace

bool isForNegotiation(const Problem &problem) {
  constexpr int kLeastVisits = 15; // Fewer are annealed as well, and sooner.
  // In AM1 the briefest overlap costs a whole label, which tolls are too slow to learn.
  return !problem.isPlain && problem.rules.maxActive == 0 && problem.rules.model != Model::AM1 &&
         problem.visitCount() >= kLeastVisits;
}

double searchWork(const Problem &problem) {
  // In all the rounds of a negotiation. With no returns, courses change less often.
  const double workPerOverlap = problem.rules.hasReturns() ? 100 : 35;
  return isForNegotiation(problem)
             ? workPerOverlap * double(problem.blocked.items().size() + problem.links.items().size()) +
                   polishingWork(problem)
             : kChains * annealingWork(problem);
}

double effortWithin(const std::vector<Problem> &problems, double work) {
  double usual = 0;
  for (const Problem &problem : problems)
    usual += durationOfChains(problem);
  return usual > work ? work / usual : 1;
}

Plan searchAnew(const Problem &problem, double effort, const Random &random, const Deadline &deadline) {
  return runChain(problem, true, effort, effort * annealingWork(problem), random, deadline);
}

std::vector<Plan> annealAll(const std::vector<Problem> &problems, const Random &random,
                            const Deadline &deadline, double effort) {
  // The tasks are the chains of all problems.
  std::vector<std::size_t> tasks(kChains * problems.size());
  std::iota(tasks.begin(), tasks.end(), 0);
  const auto shared = std::stable_partition(
      tasks.begin(), tasks.end(), [&](std::size_t task) { return !takesAllCores(problems[task / kChains]); });
  const auto workOf = [&](std::size_t task) { return effort * annealingWork(problems[task / kChains]); };
  std::vector<Plan> chains(tasks.size());
  parallelFor(shared - tasks.begin(), deadline.control(), [&](std::size_t rank) {
    const std::size_t task = tasks[rank];
    chains[task] = runChain(problems[task / kChains], task % kChains + 1 == kChains, effort, workOf(task),
                            random.branch(task), deadline);
  });
  for (std::size_t rank = shared - tasks.begin(); rank < tasks.size(); rank += kChains) {
    const std::size_t task = tasks[rank];
    std::fill_n(chains.begin() + std::ptrdiff_t(task), kChains,
                runChain(problems[task / kChains], true, effort, kChains * workOf(task), random.branch(task),
                         deadline));
  }
  std::vector<Plan> plans(problems.size());
  parallelFor(problems.size(), deadline.control(), [&](std::size_t i) {
    plans[i] = chains[kChains * i];
    for (std::size_t chain = 1; chain < kChains; ++chain)
      plans[i] = recombine(problems[i], plans[i], chains[kChains * i + chain]);
  });
  return plans;
}

} // namespace tl
