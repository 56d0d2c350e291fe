#include "core/solvers/bounds/frame_relaxation.h"

#include "core/run/parallel.h"

#include <array>
#include <numeric>
#include <utility>

namespace tl {
namespace {

constexpr int kIdleFrameRounds = 2; ///< Rounds that a row stays unpriced: more cost time, fewer lose rows.
/// Costs are floats, whose rounding errors are below this share of what was charged.
constexpr double kFloatSafety = 1e-7;
/// Work is cut into so many parts, whatever the number of cores.
constexpr int kParts = 8;

} // namespace

FrameRelaxation::FrameRelaxation(const Problem &problem, const Plan &start, Random random)
    : mProblem(problem), mFrames(Frames::of(problem)), mRandom(random) {
  if (!mFrames)
    return;
  mShown.resize(mFrames->cellCount());
  mShownSoFar.resize(mShown.size());
  mCostSteps.resize(mShown.size());
  mCosts.resize(mShown.size());
  double weight = 0;
  for (const Course &course : start) {
    for (const auto &[entry, span] : course) {
      for (auto [frame, last] = mFrames->rangeOf(span); frame < last; ++frame)
        mShown[mFrames->cellOf(entry, frame)] = 1;
    }
  }
  for (const Problem::Visit &visit : problem.visits)
    weight += visit.weight / problem.visitCount();
  mLimitRows = problem.rules.maxActive > 0 ? mFrames->count() : 0;
  mPrices.assign(mLimitRows, {weight * double(mFrames->step())});
  mAsked.resize(mLimitRows);
}

void FrameRelaxation::inParts(std::size_t count,
                              const std::function<void(std::size_t, std::size_t, int)> &work) const {
  // A thread takes longer to start than a small problem to go through.
  Control control = mControl;
  control.threads = mShown.size() < 50'000 ? 1 : control.threads;
  parallelFor(kParts, control,
              [&](std::size_t part) { work(count * part / kParts, count * (part + 1) / kParts, int(part)); });
}

void FrameRelaxation::renewRows(const Deadline &deadline) {
  if (!mFrames)
    return;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    if (const Price price = mPrices[mLimitRows + row]; price.idleRounds < kIdleFrameRounds) {
      std::swap(mRows[kept], mRows[row]);
      mPrices[mLimitRows + kept++] = price;
    }
  }
  mRows.resize(kept);
  mPrices.resize(mLimitRows + kept);
  std::array<std::vector<FrameClique>, kParts> found;
  const Random seeds(mRandom.next());
  inParts(mFrames->count(), [&](std::size_t first, std::size_t last, int part) {
    found[part] = brokenCliques(*mFrames, {int(first), int(last)}, mShown, seeds.branch(part), deadline);
  });
  for (std::vector<FrameClique> &cliques : found) {
    for (FrameClique &clique : cliques) {
      // No label pays more for its place than the heaviest of the others would. The prices of short
      // cliques must move faster than those of long ones.
      double heaviest = 0;
      double second = 0;
      for (int last = -1; const int entry : clique.entries) {
        if (const int visit = mProblem.entries[entry].visit; std::exchange(last, visit) != visit) {
          second = std::max(second, std::min(heaviest, mProblem.visits[visit].weight));
          heaviest = std::max(heaviest, mProblem.visits[visit].weight);
        }
      }
      mPrices.push_back(
          {second * double(mFrames->step()) * (1 + 2.0 / (clique.frames.last - clique.frames.first))});
      mRows.push_back(std::move(clique));
    }
  }
  mAsked.resize(mPrices.size());
}

void FrameRelaxation::movePrices(double pull, double step) {
  const Frames &frames = *mFrames;
  std::vector<double> load(mLimitRows);
  for (int entry = 0; mLimitRows > 0 && entry < mProblem.size(); ++entry) {
    for (auto [frame, last] = frames.framesOf(mProblem.entries[entry].visit); frame < last; ++frame)
      load[frame] += mShown[frames.cellOf(entry, frame)];
  }
  const int k = mProblem.rules.maxActive;
  for (int frame = 0; frame < int(mLimitRows); ++frame)
    mAsked[frame] = mPrices[frame].move(
        (load[frame] + mProblem.fixedLoad.at(frames.timeOf(frame)) - k) / std::sqrt(k), pull, step);
  inParts(mRows.size(), [&](std::size_t first, std::size_t last, int) {
    for (std::size_t row = first; row < last; ++row) {
      const Frames::Range range = mRows[row].frames;
      float sum = 0;
      for (const int entry : mRows[row].entries)
        sum += mShownSoFar[frames.cellOf(entry, range.last)] - mShownSoFar[frames.cellOf(entry, range.first)];
      mAsked[mLimitRows + row] =
          mPrices[mLimitRows + row].move(sum / float(range.last - range.first) - 1, pull, step);
    }
  });
}

/// The bound at the prices asked. The visits' best courses are blended into the fractional plan.
double FrameRelaxation::respond(float blend) {
  const Frames &frames = *mFrames;
  long double bound = 0;
  for (int frame = 0; frame < int(mLimitRows); ++frame)
    bound += mAsked[frame] * (mProblem.rules.maxActive - mProblem.fixedLoad.at(frames.timeOf(frame)));
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    const double price = mAsked[mLimitRows + row];
    if (price == 0)
      continue;
    const Frames::Range range = mRows[row].frames;
    bound += price * (range.last - range.first);
    for (const int entry : mRows[row].entries) {
      mCostSteps[frames.cellOf(entry, range.first)] += price;
      mCostSteps[frames.cellOf(entry, range.last)] -= price;
    }
  }
  std::array<long double, kParts> profits{};
  inParts(mProblem.visits.size(), [&](std::size_t first, std::size_t last, int part) {
    std::vector<std::size_t> taken;
    std::vector<double> costs;
    for (int visit = int(first); visit < int(last); ++visit) {
      const Problem::Visit &own = mProblem.visits[visit];
      const Frames::Range range = frames.framesOf(visit);
      const std::size_t stride = own.last - own.first;
      const std::size_t from = frames.cellOf(own.first, range.first);
      const std::size_t to = frames.cellOf(own.first, range.last);
      costs.assign(stride, 0);
      for (std::size_t cell = from, frame = range.first; cell < to; ++frame) {
        const double ofLimit = mLimitRows > 0 ? mAsked[frame] : 0;
        for (double &cost : costs) {
          cost += std::exchange(mCostSteps[cell], 0);
          mCosts[cell++] = float((cost + ofLimit) * (1 - kFloatSafety));
        }
      }
      profits[part] += frames.bestProfit(visit, mCosts, taken);
      // Values that have all but vanished become 0, since denormal numbers are slow.
      for (std::size_t cell = from; cell < to; ++cell)
        mShown[cell] = mShown[cell] < 1e-4F ? 0 : mShown[cell] * (1 - blend);
      for (const std::size_t cell : taken)
        mShown[cell] += blend;
      for (std::size_t cell = from + stride; cell < to; ++cell)
        mShownSoFar[cell] = mShownSoFar[cell - stride] + mShown[cell - stride];
    }
  });
  return double(std::accumulate(profits.begin(), profits.end(), bound)) * (1 + 1e-11);
}

void FrameRelaxation::tighten(int iterations, double enough, const Deadline &deadline) {
  mControl = deadline.control();
  if (mFrames && !mPace.hasBegun())
    mBound = respond(0.5);
  for (int done = 0; mFrames && done < iterations && mBound > enough && !deadline.passed();) {
    renewRows(deadline);
    const int round = mPace.movesInRound();
    int moves = 0;
    for (; moves < round && !deadline.passed(); ++moves, ++done) {
      const Pace::Stride stride = mPace.next();
      movePrices(stride.pull, stride.step);
      respond(float(stride.blend));
    }
    for (std::size_t index = 0; index < mPrices.size(); ++index)
      mAsked[index] = mPrices[index].endRound(moves);
    const double bound = respond(0);
    mPace.endRound(bound);
    mBound = std::min(mBound, bound);
  }
}

std::vector<Row> FrameRelaxation::pricedRows() const {
  std::vector<Row> rows;
  for (std::size_t row = 0; mFrames && row < mRows.size(); ++row) {
    if (mPrices[mLimitRows + row].idleRounds > 0)
      continue;
    const Time instant = mFrames->timeOf((mRows[row].frames.first + mRows[row].frames.last - 1) / 2);
    Row &priced = rows.emplace_back();
    for (const int entry : mRows[row].entries)
      priced.terms.push_back(Term::active(entry, instant));
  }
  return rows;
}

} // namespace tl
