#include "core/solvers/first_search.h"

#include "core/run/parallel.h"
#include "core/solvers/search/recombine.h"

namespace tl {

std::vector<Plan> firstSearch(const Strategies &strategies, const Random &random, const Deadline &deadline,
                              double effort) {
  constexpr std::size_t kRuns = Strategy::kRuns;
  // The runs of all components are numbered through, and each gets the random numbers of its own number.
  std::vector<Plan> ofRuns(kRuns * strategies.size());
  std::vector<std::size_t> onOneCore;
  for (std::size_t number = 0; number < ofRuns.size(); ++number) {
    if (!strategies[number / kRuns]->usesAllCores())
      onOneCore.push_back(number);
  }
  parallelFor(onOneCore.size(), deadline.control(), [&](std::size_t task) {
    const std::size_t number = onOneCore[task];
    const Strategy &strategy = *strategies[number / kRuns];
    const Strategy::SearchRun run{
        .isLast = number % kRuns == kRuns - 1, .effort = effort, .work = effort * strategy.annealingWork()};
    ofRuns[number] = strategy.search(run, random.branch(number), deadline);
  });

  std::vector<Plan> plans(strategies.size());
  for (std::size_t component = 0; component < strategies.size(); ++component) {
    const Strategy &strategy = *strategies[component];
    if (!strategy.usesAllCores())
      continue;
    const Strategy::SearchRun run{
        .isLast = true, .effort = effort, .work = kRuns * (effort * strategy.annealingWork())};
    plans[component] = strategy.search(run, random.branch(kRuns * component), deadline);
  }

  parallelFor(strategies.size(), deadline.control(), [&](std::size_t component) {
    if (strategies[component]->usesAllCores())
      return;
    plans[component] = std::move(ofRuns[kRuns * component]);
    for (std::size_t run = 1; run < kRuns; ++run)
      plans[component] =
          recombine(strategies[component]->problem(), plans[component], ofRuns[kRuns * component + run]);
  });
  return plans;
}

double effortWithin(const Strategies &strategies, double work) {
  // A search that got nothing at all would waste what its setting up has cost.
  constexpr double kLeastShareAfterSetUp = 0.3;
  double usual = 0;
  double setUp = 0;
  for (const std::unique_ptr<Strategy> &strategy : strategies) {
    usual += strategy->searchDuration();
    setUp += strategy->setUpDuration();
  }
  const double left = std::max(work - setUp, kLeastShareAfterSetUp * work);
  return usual > left ? left / usual : 1;
}

} // namespace tl
