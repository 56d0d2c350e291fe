#include "core/solvers/paper/phased_local_search.h"

#include "core/solvers/draft/settler.h"
#include "core/solvers/paper/candidate_graph.h"

#include <map>

namespace tl {
namespace {

using Candidate = CandidateGraph::Candidate;

/// A phase says which candidate of a pool is taken: any, the one with the lowest penalty, or with the lowest
/// degree.
enum class Phase { Random, Penalty, Degree };

/// A larger pool is searched for its lowest penalty or degree by a sample of this size.
constexpr int kSampleSize = 16;
/// This gives about the paper's 0.1 s on an instance of the paper's size.
constexpr double kWorkPerEntry = 60'000;
/// A problem with fewer entries has few plans to try, and gets less work for each entry.
constexpr double kEntriesForFullWork = 30;

Phase phaseOf(int iteration) {
  const int inCycle = iteration % 200;
  if (inCycle < 50)
    return Phase::Random;
  return inCycle < 150 ? Phase::Penalty : Phase::Degree;
}

class PhasedLocalSearch {
public:
  PhasedLocalSearch(const Problem &problem, Random random, const Control &control)
      : mProblem(problem), mGraph(problem, control), mRandom(random) {}

  Plan run(const Deadline &deadline) {
    Draft &draft = mGraph.draft();
    Plan best = draft.plan();
    double aheadOfBest = 0;
    const double work =
        kWorkPerEntry * mProblem.entryCount() * std::min(1.0, mProblem.entryCount() / kEntriesForFullWork);
    for (int iteration = 0; double(draft.work()) < work && !deadline.passed(); ++iteration) {
      climb(phaseOf(iteration), deadline);
      aheadOfBest += draft.gain();
      draft.commit();
      if (aheadOfBest > 0) {
        best = draft.plan();
        aheadOfBest = 0;
      }
      updatePenalties();
      // A random candidate is forced in, so that the next climb leaves this local optimum.
      const Candidate perturbation = mGraph.drawAny(mRandom);
      if (!perturbation.span.empty())
        mGraph.insert(perturbation);
    }
    draft.reset(best);
    Settler(draft).repair();
    return draft.plan();
  }

private:
  /// Adds candidates while it can, and swaps when it cannot. The worth never falls.
  void climb(Phase phase, const Deadline &deadline) {
    while (!deadline.passed()) {
      if (mGraph.count(CandidateGraph::Additions) > 0) {
        mGraph.insert(select(CandidateGraph::Additions, phase));
        mGraph.allowSwapsBack();
      } else if (mGraph.count(CandidateGraph::Swaps) > 0) {
        mGraph.insert(select(CandidateGraph::Swaps, phase));
      } else {
        break;
      }
    }
    mGraph.allowSwapsBack();
  }

  Candidate select(CandidateGraph::Pool pool, Phase phase) {
    const double count = mGraph.count(pool);
    const int draws = phase == Phase::Random ? 1 : int(std::min<double>(count, kSampleSize));
    const bool takesWholePool = draws == count;
    Candidate chosen;
    double lowest = 0;
    for (int draw = 0; draw < draws; ++draw) {
      const Candidate candidate = mGraph.at(pool, takesWholePool ? draw : std::floor(mRandom.unit() * count));
      // Penalties and degrees are whole numbers, so this fraction only breaks ties.
      double score = mRandom.unit();
      if (draws > 1)
        score += phase == Phase::Degree ? mGraph.degree(candidate) : penaltyOf(candidate);
      if (draw == 0 || score < lowest) {
        lowest = score;
        chosen = candidate;
      }
    }
    return chosen;
  }

  double penaltyOf(const Candidate &candidate) const {
    const auto found = mPenalties.find({candidate.entry, candidate.span});
    return found == mPenalties.end() ? 0 : found->second;
  }

  /// Each member of the set gains a penalty. All candidates lose one after a delay, which adapts so that
  /// about three quarters as many are penalised as there are entries.
  void updatePenalties() {
    for (const VisitId visit : mProblem.visits.ids()) {
      const Span shown = mGraph.draft().hullOf(visit);
      if (!shown.empty())
        ++mPenalties[{soleEntryOf(visit), shown}];
    }
    mGraph.draft().addWork(4 * mProblem.entries.size());
    if (++mSinceDecrease < mDelay)
      return;
    mSinceDecrease = 0;
    for (auto &[candidate, penalty] : mPenalties)
      --penalty;
    std::erase_if(mPenalties, [](const auto &item) { return item.second == 0; });
    const bool areTooFew = 4 * mPenalties.size() < 3 * mProblem.entries.size();
    mDelay = std::max(1, mDelay + (areTooFew ? 1 : -1));
  }

  const Problem &mProblem;
  CandidateGraph mGraph;
  Random mRandom;
  std::map<std::pair<EntryId, Span>, int> mPenalties;
  int mDelay = 2;
  int mSinceDecrease = 0;
};

} // namespace

Plan solvePhasedLocalSearch(const Problem &problem, Random random, const Deadline &deadline) {
  return PhasedLocalSearch(problem, random, deadline.control()).run(deadline);
}

} // namespace tl
