#include "core/solvers/paper/phased_local_search.h"

#include "core/solvers/paper/candidate_graph.h"
#include "core/solvers/problem/settler.h"

#include <map>

namespace tl {
namespace {

using Candidate = CandidateGraph::Candidate;

enum class Phase { Random, Penalty, Degree };

/// A larger pool is searched for its lowest penalty or degree by a sample of this size.
constexpr int kSample = 16;
/// About the paper's 0.1 s on an instance of its size.
constexpr double kWorkPerPresence = 60'000;

class PhasedLocalSearch {
public:
  PhasedLocalSearch(const Problem &problem, Random random, const Control &control)
      : mProblem(problem), mGraph(problem, control), mRandom(random) {}

  Schedule run(const Deadline &deadline) {
    Draft &draft = mGraph.draft();
    Schedule best = draft.schedule();
    double aheadOfBest = 0;
    const double work = kWorkPerPresence * mProblem.size() * std::min(1.0, mProblem.size() / 30.0);
    for (int iteration = 0; double(draft.work()) < work && !deadline.passed(); ++iteration) {
      const int turn = iteration % 200;
      climb(turn < 50 ? Phase::Random : turn < 150 ? Phase::Penalty : Phase::Degree, deadline);
      aheadOfBest += draft.gain();
      draft.commit();
      if (aheadOfBest > 0) {
        best = draft.schedule();
        aheadOfBest = 0;
      }
      penalise();
      if (const Candidate any = mGraph.drawAny(mRandom); !any.span.empty())
        mGraph.insert(any);
    }
    draft.reset(best);
    Settler(draft).repair();
    return draft.schedule();
  }

private:
  /// Adds while it can, and swaps when it cannot. The weight never falls.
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
    const int draws = phase == Phase::Random ? 1 : int(std::min<double>(count, kSample));
    Candidate chosen;
    double lowest = 0;
    for (int draw = 0; draw < draws; ++draw) {
      const Candidate candidate = mGraph.at(pool, draws == count ? draw : std::floor(mRandom.unit() * count));
      // The random part breaks ties.
      const double score = mRandom.unit() + (draws == 1               ? 0
                                             : phase == Phase::Degree ? mGraph.degree(candidate)
                                                                      : penalty(candidate));
      if (draw == 0 || score < lowest) {
        lowest = score;
        chosen = candidate;
      }
    }
    return chosen;
  }

  double penalty(const Candidate &candidate) const {
    const auto found = mPenalties.find({candidate.presence, candidate.span});
    return found == mPenalties.end() ? 0 : found->second;
  }

  /// Members of the set gain a penalty. All lose one after a delay, which adapts to keep three quarters
  /// penalised.
  void penalise() {
    for (int p = 0; p < mProblem.size(); ++p) {
      if (!mGraph.draft().activity(p).empty())
        ++mPenalties[{p, mGraph.draft().activity(p)}];
    }
    mGraph.draft().addWork(4 * mProblem.entries.size());
    if (++mSinceDecrease < mDelay)
      return;
    mSinceDecrease = 0;
    for (auto entry = mPenalties.begin(); entry != mPenalties.end();)
      entry = --entry->second == 0 ? mPenalties.erase(entry) : std::next(entry);
    mDelay = std::max(1, mDelay + (4 * mPenalties.size() < 3 * mProblem.entries.size() ? 1 : -1));
  }

  const Problem &mProblem;
  CandidateGraph mGraph;
  Random mRandom;
  std::map<std::pair<int, Span>, int> mPenalties;
  int mDelay = 2;
  int mSinceDecrease = 0;
};

} // namespace

Schedule solvePhasedLocalSearch(const Problem &problem, Random random, const Deadline &deadline) {
  return PhasedLocalSearch(problem, random, deadline.control()).run(deadline);
}

} // namespace tl
