#include "core/solvers/strategies/negotiation_strategy.h"

#include "core/solvers/search/recombine.h"

namespace tl {
namespace {

/// Annealing solves a problem with fewer visits as well, and sooner.
constexpr int kLeastVisitsToNegotiate = 15;
/// A run at full effort has the work of about so many rounds. More were measured to gain next to nothing on
/// an ordinary drive.
constexpr double kUsualRounds = 500;
/// A crowd goes on gaining for longer. So where a visit has more conflicts than this, the rounds grow with
/// their square, up to the largest factor.
constexpr double kLinksOfOrdinaryVisit = 18;
constexpr double kLargestFactorForCrowd = 7;
/// The work of the mild annealing. More polishes finer, and a small problem can afford more for each visit.
constexpr double kUsualPolishWork = 3e7;
constexpr double kLeastPolishWorkPerVisit = 8e4;
constexpr double kMostPolishWorkPerVisit = 3e5;
/// The duration of that annealing, for each unit of its work.
constexpr double kDurationOfPolish = 0.5;

} // namespace

bool NegotiationStrategy::suits(const Problem &problem) {
  // AM1 shows a presence whole or not at all, so the briefest overlap costs a whole label. A negotiation
  // raises its penalties too slowly to find that out.
  return problem.rules.model != Model::AM1 && problem.visitCount() >= kLeastVisitsToNegotiate;
}

const Negotiator &NegotiationStrategy::negotiator(const Control &control) const {
  const std::lock_guard lock(mNegotiatorMutex);
  if (!mNegotiator)
    mNegotiator.emplace(problem(), control);
  return *mNegotiator;
}

double NegotiationStrategy::negotiationWork() const {
  // Under k or with a cost of changes, few of a label's neighbours are shown, however many it has.
  const bool isCalm = problem().hasLimit() || problem().rules.changeCost > 0;
  const double links = isCalm ? 0 : double(problem().linkCount()) / problem().visitCount();
  const double forCrowd = std::clamp(std::pow(links / kLinksOfOrdinaryVisit, 2), 1.0, kLargestFactorForCrowd);
  return kUsualRounds * forCrowd * Negotiator::workOfRound(problem());
}

double NegotiationStrategy::polishWork() const {
  const int visits = problem().visitCount();
  // Under k, most labels are hidden and stay so.
  const double leastPerVisit = problem().hasLimit() ? kLeastPolishWorkPerVisit / 4 : kLeastPolishWorkPerVisit;
  return std::clamp(kUsualPolishWork, leastPerVisit * visits, kMostPolishWorkPerVisit * visits);
}

double NegotiationStrategy::searchWork() const {
  const int runs = usesAllCores() ? 1 : kRuns;
  return runs * (negotiationWork() + kDurationOfPolish * polishWork());
}

Strategy::Start NegotiationStrategy::polishOf(Plan negotiated, double effort) const {
  return {.plan = std::move(negotiated),
          .work = effort * polishWork(),
          .temperature = AnnealingRun::Temperature::Mild};
}

Strategy::Start NegotiationStrategy::startOf(const SearchRun &run, const Random &random,
                                             const Deadline &deadline) const {
  const double work = run.effort * negotiationWork();
  return polishOf(negotiator(deadline.control()).negotiate(work, random.branch(0), deadline), run.effort);
}

Strategy::Improver NegotiationStrategy::improver(const Plan &) const {
  return [this](const Plan &plan, const Attempt &attempt) {
    const Random random(attempt.random.next());
    const double work = attempt.effort * negotiationWork();
    Plan negotiated =
        negotiator(attempt.deadline.control()).renegotiate(plan, work, random.branch(0), attempt.deadline);
    const Plan polished =
        annealFrom(polishOf(std::move(negotiated), attempt.effort), random, attempt.deadline);
    return recombine(problem(), plan, polished);
  };
}

} // namespace tl
