#include "core/solvers/search_first.h"

#include "core/run/parallel.h"
#include "core/solvers/problem/work.h"

namespace tl {
namespace {

/// The effort of one attempt at a better plan, as a share of a usual search.
constexpr double kEffortOfAttempt = 0.5;
/// A component's plan has stopped improving once an attempt gains less than this share of the whole total.
constexpr double kLeastGainOfAttempt = 0.002;
/// The work of the bound, as a share of that of the searches. This keeps it below a quarter of the time.
constexpr double kWorkOfBound = 0.2;

/// One component's share of the run.
struct Searcher {
  ComponentProof *proof = nullptr;
  double work = 0; ///< The duration of its searches so far, as work.
  bool isImproving = true;

  const Strategy &strategy() const { return proof->strategy(); }
  /// A component that leaves cores idle gets as many attempts side by side as its first search had runs.
  std::size_t attemptsAtOnce() const { return strategy().usesAllCores() ? 1 : Strategy::kRuns; }
  double workOfAttempts() const { return kEffortOfAttempt * strategy().searchDuration(); }
};

/// Gives each of these components one round of attempts, and notes which of them still gain.
void attemptBetterPlans(const std::vector<Searcher *> &searchers, double leastGain, const Random &random,
                        const Deadline &deadline) {
  struct Task {
    Searcher *searcher = nullptr;
    Plan plan = {};
  };
  std::vector<Task> tasks;
  for (Searcher *searcher : searchers)
    tasks.insert(tasks.end(), searcher->attemptsAtOnce(), {.searcher = searcher});
  // No strategy turns to CBC before it has a relaxation.
  WorkerPool noWorkers({});
  parallelFor(tasks.size(), deadline.control(), [&](std::size_t index) {
    const Plan &incumbent = tasks[index].searcher->proof->incumbent();
    Random own = random.branch(index);
    const Strategy::Attempt attempt{
        .effort = kEffortOfAttempt, .random = own, .workers = noWorkers, .deadline = deadline};
    tasks[index].plan = tasks[index].searcher->strategy().improver(incumbent)(incumbent, attempt);
  });
  auto task = tasks.begin();
  for (Searcher *searcher : searchers) {
    const double before = searcher->proof->value();
    for (; task != tasks.end() && task->searcher == searcher; ++task)
      searcher->proof->offer(task->plan);
    searcher->work += searcher->workOfAttempts();
    searcher->isImproving = searcher->proof->value() - before > leastGain;
  }
}

} // namespace

std::vector<Plan> searchFirst(const Strategies &strategies, const SolveOptions &options,
                              const ProofTask &task, Solution &solution) {
  const Random random(options.seed);
  std::vector<ComponentProof> components =
      proofsStartingFrom(firstSearch(strategies, random, task.deadline, task.effort), strategies, random);
  const auto recordMilestone = [&] { solution.milestones.push_back(milestoneOf(components, task)); };
  recordMilestone();
  const double leastGain =
      kLeastGainOfAttempt * std::abs(solution.milestones.back().totalWeight) * kMillisecondsPerSecond;

  double workLeft = kShareOfLimitForSearchFirst * options.timeLimit * kWorkPerSecond;
  std::vector<Searcher> searchers;
  for (ComponentProof &component : components) {
    searchers.push_back({.proof = &component, .work = task.effort * component.strategy().searchDuration()});
    workLeft -= searchers.back().work + component.strategy().setUpDuration();
  }
  for (Random seeds = random.branch(~strategies.size());;) {
    std::vector<Searcher *> improving;
    for (Searcher &searcher : searchers) {
      if (searcher.isImproving && searcher.proof->absoluteGap() > leastGain) {
        improving.push_back(&searcher);
        workLeft -= searcher.workOfAttempts();
      }
    }
    solution.wasShortened = solution.wasShortened || workLeft < 0;
    if (improving.empty() || workLeft < 0 || task.deadline.passed())
      break;
    attemptBetterPlans(improving, leastGain, Random(seeds.next()), task.deadline);
    recordMilestone();
  }

  parallelFor(searchers.size(), task.deadline.control(), [&](std::size_t index) {
    if (!searchers[index].proof->isClosed())
      searchers[index].proof->boundWithin(kWorkOfBound * searchers[index].work, task.deadline);
  });
  solution.hasOnlyFirstBound = true;
  return finishProofs(components, task, solution);
}

} // namespace tl
