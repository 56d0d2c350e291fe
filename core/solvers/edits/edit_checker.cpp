#include "core/solvers/edits/edit_checker.h"

#include "core/solvers/proof/example.h"

namespace tl {
namespace {

/// Judging the edits may take this share of the time limit, on top of the search for the plan.
constexpr double kShareOfTimeLimit = 0.3;
/// A few rows are judged exactly even under the shortest limit.
constexpr double kLeastSeconds = 0.5;
/// A machine may be so many times slower than usual before the clock ends the judging.
constexpr double kSlowestMachine = 6;

// These are the seconds that a search takes for each presence and conflict of the instance, and for each
// presence that is demanded. They were measured on crowds of points in a still view.
constexpr double kSecondsPerItem = 1e-7;
constexpr double kSecondsPerDemandedIfFound = 1e-5;
constexpr double kSecondsPerDemandedIfNotFound = 1e-4;

} // namespace

EditChecker::EditChecker(const Instance &instance, const std::vector<EditEffect> &effects, const Rules &rules,
                         const std::string &workerPath, double timeLimit, const Control &control)
    : mInstance(instance), mEffects(effects), mRules(rules), mControl(control), mWorkers(workerPath),
      mTimeLimit(timeLimit) {}

Amendment EditChecker::amendmentOf(std::vector<int> edits) const {
  std::ranges::sort(edits);
  Amendment all;
  for (const int edit : edits) {
    std::ranges::copy(mEffects[edit].closures, std::back_inserter(all.closures));
    std::ranges::copy(mEffects[edit].demands, std::back_inserter(all.demands));
  }
  return all;
}

std::optional<Showings> EditChecker::exampleOf(const std::vector<int> &edits) {
  mControl.throwIfCancelled();
  const Amendment amendment = amendmentOf(edits);
  if (amendment.demands.empty())
    return Showings();
  std::optional<Showings> example = exampleFor(mInstance.amendedBy(amendment), mRules, mWorkers, mControl);
  double demanded = 0;
  for (const Demand &demand : amendment.demands)
    demanded += double(demand.presences.size());
  mUsualSeconds += kSecondsPerItem * double(mInstance.size() + std::ssize(mInstance.conflicts())) +
                   demanded * (example ? kSecondsPerDemandedIfFound : kSecondsPerDemandedIfNotFound);
  return example;
}

bool EditChecker::isSpent() const {
  const double allowed = std::max(kLeastSeconds, kShareOfTimeLimit * mTimeLimit);
  // As for the solvers, the clock steers nothing, and only cuts the work off on a machine that is far too
  // slow.
  return mUsualSeconds > allowed || mWatch.seconds() > std::max(mTimeLimit, kSlowestMachine * allowed);
}

} // namespace tl
