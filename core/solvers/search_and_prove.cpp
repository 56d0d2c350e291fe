#include "core/solvers/search_and_prove.h"

#include "core/os/system.h"
#include "core/run/parallel.h"
#include "core/solvers/problem/work.h"
#include "core/solvers/proof/gap_closer.h"

#include <filesystem>
#include <future>

namespace tl {
namespace {

/// The effort of a rough first search. With more, the proof starts from a better plan, but later.
constexpr double kRoughEffort = 0.15;
/// Exact starts rough only while there is time for a full search on a machine that is so many times slower
/// than usual.
constexpr double kSlowMachine = 4.5;

/// Runs a proof that has started rough. If it fails, or is still going when `isTimeShort`, the full first
/// search runs beside it, so that Exact is no worse than Annealing. A proof that succeeds drops that search,
/// so the moment at which the search began matters only to a run that is cut off.
void closeWithSearchInReserve(GapCloser &closer, std::vector<ComponentProof> &components,
                              const Strategies &strategies, const Random &random,
                              const std::function<bool()> &isTimeShort, const Deadline &deadline) {
  std::atomic<bool> isProven = false;
  std::promise<void> proofEnds;
  const std::future<void> endOfProof = proofEnds.get_future();
  const auto prove = [&] {
    // The search stops waiting when this promise goes, even if the proof throws.
    const std::promise<void> running = std::move(proofEnds);
    closer.run();
    isProven = std::ranges::all_of(components, &ComponentProof::isClosed);
  };
  std::vector<Plan> plans;
  const auto searchIfNeeded = [&] {
    while (endOfProof.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready && !isTimeShort())
      deadline.control().throwIfCancelled();
    if (!isProven)
      plans = firstSearch(strategies, random, deadline.orWhen([&] { return isProven.load(); }));
  };
  Control twoThreads = deadline.control();
  twoThreads.threads = 2;
  parallelFor(2, twoThreads, [&](std::size_t task) {
    if (task == 0)
      prove();
    else
      searchIfNeeded();
  });
  if (isProven)
    return;
  for (std::size_t i = 0; i < components.size(); ++i)
    components[i].offer(plans[i]);
}

bool isWorkerMissing(const std::string &path) {
  std::error_code ignored;
  return !std::filesystem::is_regular_file(os::pathOf(path), ignored);
}

} // namespace

std::vector<Plan> searchAndProve(const Strategies &strategies, const SolveOptions &options,
                                 const ProofTask &task, Solution &solution) {
  const Random random(options.seed);
  const bool isExact = options.solver == Solver::Exact;
  const double budget = options.timeLimit * kWorkPerSecond;
  double workOfFullSearch = 0;
  bool mayStartRough = isExact && !strategies.empty();
  for (const std::unique_ptr<Strategy> &strategy : strategies) {
    workOfFullSearch += strategy->searchWork();
    mayStartRough = mayStartRough && strategy->pacing().provesFromRoughStart;
  }
  const bool startsRough = mayStartRough && budget > kSlowMachine * workOfFullSearch;
  std::vector<Plan> plans =
      firstSearch(strategies, random, task.deadline, startsRough ? kRoughEffort : task.effort);

  std::vector<ComponentProof> components = proofsStartingFrom(std::move(plans), strategies, random);
  const auto recordMilestone = [&] { solution.milestones.push_back(milestoneOf(components, task)); };
  recordMilestone();
  WorkerPool workers(options.workerPath);
  const GapCloser::Goal goal{
      .gap = isExact ? 0 : options.targetGap, .fixedWorth = task.fixedWorth, .budget = budget};
  GapCloser closer(components, workers, random.branch(~strategies.size()), goal, task.deadline,
                   recordMilestone);
  if (startsRough) {
    const auto isTimeShort = [&] {
      return (options.timeLimit - task.timer()) * kWorkPerSecond < kSlowMachine * workOfFullSearch;
    };
    closeWithSearchInReserve(closer, components, strategies, random, isTimeShort, task.deadline);
  } else {
    solution.isSpent = closer.run();
  }
  solution.workerFailed = workers.hasFailed() || isWorkerMissing(options.workerPath);
  solution.workerIsOtherVersion = workers.metOtherVersion();
  return finishProofs(components, task, solution);
}

} // namespace tl
