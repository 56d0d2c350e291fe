#include "core/solvers/bounds/relaxation.h"

#include "core/solvers/bounds/pricing.h"

#include <limits>
#include <utility>

namespace tl {
namespace {

constexpr double kLimitScale = 4; ///< Larger moves the prices of k faster, and less steadily.
constexpr int kIdle = 2;          ///< Rounds with no price before a row is dropped.

/// Rounding errors are far below this share of a bound.
constexpr double kSafety = 1e-11;

} // namespace

Relaxation::Relaxation(const Problem &problem, Random random, const Control &control)
    : mProblem(problem), mRandom(random), mChoices(std::make_unique<Choices>(problem, control)),
      mLimits(*mChoices), mValues(mChoices->variableCount()),
      mBound(std::numeric_limits<double>::infinity()) {
  for (const Problem::Entry &entry : problem.entries)
    mMeanLength += double(entry.span.length()) / problem.size();
  for (std::size_t row = 0; row < mLimits.size(); ++row) {
    const double share = std::min(1.0, mLimits.duration(row) / mMeanLength);
    mPrices.push_back({kLimitScale * mLimits.marginalWeight(row) * mMeanLength * std::sqrt(share)});
  }
  mAsked.assign(mPrices.size(), 0);
  keepIfBest(respond(1));
  // These prices give the bound "the k heaviest labels at each instant", roughly.
  for (std::size_t row = 0; row < mLimits.size(); ++row)
    mAsked[row] = mLimits.marginalWeight(row) * mLimits.duration(row);
  keepIfBest(respond(1));
  for (std::size_t row = 0; row < mLimits.size(); ++row)
    mPrices[row].base = mAsked[row];
}

double Relaxation::setUpWork(const Problem &problem) {
  constexpr double kWorkPerLink = 37; // Too low starts a relaxation that cannot finish.
  return kWorkPerLink * double(problem.links.items().size());
}

void Relaxation::addRow(const Row &row, const Price &price) {
  std::vector<int> plus;
  std::vector<int> minus;
  std::uint64_t hash = row.limit;
  forEachVariable(*mChoices, row, [&](int variable, int sign) {
    (sign > 0 ? plus : minus).push_back(variable);
    hash += Random(2 * variable + (sign > 0 ? 1 : 0)).next();
  });
  if (!mRowHashes.insert(hash).second && price.best == 0 && price.base == 0)
    return;
  mRows.push_back(row);
  mPlus.push(plus);
  mMinus.push(minus);
  mPrices.push_back(price);
}

/// Drops idle rows and finds the variables of the others anew.
void Relaxation::bind() {
  const std::vector<Row> rows = std::exchange(mRows, {});
  const std::vector<Price> prices(mPrices.begin() + std::ptrdiff_t(mLimits.size()), mPrices.end());
  mPrices.resize(mLimits.size());
  mPlus = mMinus = {};
  mRowHashes.clear();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (prices[row].idleRounds < kIdle || prices[row].best > 0)
      addRow(rows[row], prices[row]);
  }
}

void Relaxation::renewRows(const Deadline &deadline) {
  const auto idle =
      std::count_if(mPrices.begin() + std::ptrdiff_t(mLimits.size()), mPrices.end(),
                    [](const Price &price) { return price.idleRounds >= kIdle && price.best == 0; });
  if (4 * std::size_t(idle) > mRows.size())
    bind();
  const auto add = [&](const Row &row) {
    // No label pays more for its place than the heaviest of the others would.
    double heaviest = 0;
    double second = 0;
    for (const Term &term : row.terms) {
      second = std::max(second, std::min(heaviest, mProblem.entries[term.presence].weight));
      heaviest = std::max(heaviest, mProblem.entries[term.presence].weight);
    }
    addRow(row, {(row.limit > 0 ? second : mProblem.entries[row.terms[0].presence].weight) * mMeanLength});
  };
  const auto addIfBroken = [&](const Row &row) {
    float sum = 0;
    forEachVariable(*mChoices, row, [&](int variable, int sign) { sum += float(sign) * mValues[variable]; });
    if (sum > float(row.limit) + 0.02F)
      add(row);
  };
  if (!mSweep)
    mSweep = std::make_unique<CliqueSweep>(*mChoices, deadline.control());
  mSweep->separate(mValues, mRandom, deadline, add);
  forEachRivalRow(*mChoices, addIfBroken);
  if (needsWitnessRows(mProblem)) {
    const auto isTaken = [&](int variable) {
      return variable == 0 || std::abs(mValues[variable] - mValues[variable - 1]) > 0.02F;
    };
    forEachWitnessRow(*mChoices, isTaken, addIfBroken);
  }
  mAsked.resize(mPrices.size());
}

void Relaxation::movePrices(double pull, double step) {
  mLimits.measure(mValues, mAsked);
  const auto move = [&](std::size_t index, double excess) {
    mAsked[index] = mPrices[index].move(excess, pull, step);
  };
  for (std::size_t row = 0; row < mLimits.size(); ++row)
    move(row, (mAsked[row] - mLimits.capacity(row)) / std::sqrt(mProblem.rules.maxActive));
  for (int row = 0; row < mPlus.size(); ++row) {
    float sum = 0;
    for (const int variable : mPlus[row])
      sum += mValues[variable];
    for (const int variable : mMinus[row])
      sum -= mValues[variable];
    move(mLimits.size() + row, sum - float(mRows[row].limit));
  }
}

/// The bound at the prices asked. The presences' choices are blended into the fractional schedule.
double Relaxation::respond(float blend) {
  long double bound = 0;
  mCosts.assign(mChoices->variableCount(), 0);
  mLimits.charge(mAsked, mCosts);
  for (std::size_t row = 0; row < mLimits.size(); ++row)
    bound += mAsked[row] * mLimits.capacity(row);
  for (int row = 0; row < mPlus.size(); ++row) {
    const double price = mAsked[mLimits.size() + row];
    if (price == 0)
      continue;
    bound += price * mRows[row].limit;
    for (const int variable : mPlus[row])
      mCosts[variable] += price;
    for (const int variable : mMinus[row])
      mCosts[variable] -= price;
  }
  // Values that have all but vanished become 0, since denormal numbers are slow.
  for (float &value : mValues)
    value = value < 1e-6F ? 0 : value * (1 - blend);
  Pricing pricing(*mChoices, mCosts);
  for (int p = 0; p < mProblem.size(); ++p) {
    const Pricing::Best best = pricing.best(p);
    bound += best.profit;
    if (best.start == Choices::kNone)
      continue;
    for (int variable = best.start, last = mChoices->starts(p).last; variable <= last; ++variable)
      mValues[variable] += blend;
    for (int variable = best.end, last = mChoices->ends(p).last; variable <= last; ++variable)
      mValues[variable] += blend;
  }
  return double(bound) * (1 + kSafety);
}

void Relaxation::keepIfBest(double bound) {
  if (bound >= mBound)
    return;
  mBound = bound;
  for (std::size_t index = 0; index < mPrices.size(); ++index)
    mPrices[index].best = mAsked[index];
}

void Relaxation::tighten(int iterations, double enough, const Deadline &deadline) {
  for (int done = 0; done < iterations && mBound > enough && !deadline.passed();) {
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
    keepIfBest(bound);
  }
}

void Relaxation::narrow(double incumbent) {
  for (std::size_t index = 0; index < mPrices.size(); ++index)
    mAsked[index] = mPrices[index].best;
  const double affordableLoss = respond(0) - incumbent;
  Pricing pricing(*mChoices, mCosts);
  std::vector<double> profits(mChoices->variableCount());
  std::vector<char> keep(profits.size());
  std::vector<char> required(mProblem.entries.size());
  for (int p = 0; p < mProblem.size(); ++p) {
    const double least = pricing.best(p).profit - affordableLoss;
    required[p] = char(mChoices->isRequired(p) || least > 0);
    pricing.bestThrough(p, profits);
    for (int variable = mChoices->starts(p).first; variable <= mChoices->ends(p).last; ++variable)
      keep[variable] = char(profits[variable] >= least);
  }

  auto narrowed = std::make_unique<Choices>(mChoices->narrowed(keep, std::move(required)));
  std::vector<float> values;
  for (int p = 0; p < mProblem.size(); ++p) {
    const Choices::Range starts = narrowed->starts(p);
    const Choices::Range ends = narrowed->ends(p);
    for (int variable = starts.first; variable <= ends.last; ++variable) {
      const Time time =
          variable == starts.last || variable == ends.last ? kNever : narrowed->time(variable + 1) - 1;
      values.push_back(
          mValues[variable <= starts.last ? mChoices->startedBy(p, time) : mChoices->endedBy(p, time)]);
    }
  }
  mSweep.reset();
  mChoices = std::move(narrowed);
  mValues = std::move(values);
  mLimits.bind(*mChoices);
  bind();
  mAsked.resize(mPrices.size());
}

std::vector<Row> Relaxation::pricedRows() const {
  std::vector<Row> rows;
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    if (mPrices[mLimits.size() + row].best > 0 && mRows[row].limit > 0)
      rows.push_back(mRows[row]);
  }
  return rows;
}

std::vector<Relaxation::Leaning> Relaxation::leanings() const {
  std::vector<Leaning> leanings;
  for (int p = 0; p < mProblem.size(); ++p) {
    if (mChoices->hull(p).empty())
      continue;
    const float shown = mValues[mChoices->starts(p).last];
    const auto median = [&](Choices::Range range) {
      while (range.first < range.last && mValues[range.first] < shown / 2)
        ++range.first;
      return mChoices->time(range.first);
    };
    leanings.push_back({p, {median(mChoices->starts(p)), median(mChoices->ends(p))}, shown});
  }
  return leanings;
}

double Relaxation::disagreement(int presence, Span activity) const {
  double total = 0;
  for (const auto &[range, time] : {std::pair(mChoices->starts(presence), activity.start),
                                    std::pair(mChoices->ends(presence), activity.end)}) {
    for (int variable = range.first; variable <= range.last; ++variable) {
      const double taken = !activity.empty() && time <= mChoices->time(variable) ? 1 : 0;
      const Time next = variable < range.last ? mChoices->time(variable + 1) : mChoices->hull(presence).end;
      total += std::abs(mValues[variable] - taken) * double(next - mChoices->time(variable));
    }
  }
  return total * mProblem.entries[presence].weight;
}

} // namespace tl
