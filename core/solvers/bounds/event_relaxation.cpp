#include "core/solvers/bounds/event_relaxation.h"

#include "core/solvers/bounds/entry_subproblem.h"

#include <utility>

namespace tl {
namespace {

/// A factor on the scale of the multipliers for k. A larger one moves them faster, and less steadily.
constexpr double kLimitScale = 4;
/// A row that has had no price for so many rounds is dropped.
constexpr int kMostIdleRounds = 2;
/// Smaller violations of a row, and smaller fractions of a start or an end, are ignored.
constexpr float kLeastViolation = 0.02F;
/// The bound is raised by this share, which is far more than its rounding errors.
constexpr double kRoundingMargin = 1e-11;

bool isObsolete(const Multiplier &multiplier) {
  return multiplier.idleRounds >= kMostIdleRounds && multiplier.bestPrice == 0;
}

} // namespace

EventRelaxation::EventRelaxation(const Problem &problem, Random random, const Control &control)
    : mProblem(problem), mRandom(random), mChoices(std::make_unique<Choices>(problem, control)),
      mLimits(*mChoices), mValues(mChoices->variableCount()) {
  for (const Problem::Entry &entry : problem.entries)
    mMeanLength += double(entry.span.length()) / problem.entryCount();
  for (std::size_t row = 0; row < mLimits.size(); ++row) {
    const double share = std::min(1.0, mLimits.duration(row) / mMeanLength);
    mMultipliers.push_back(
        {.scale = kLimitScale * mLimits.marginalWeight(row) * mMeanLength * std::sqrt(share)});
  }
  mPrices.assign(mMultipliers.size(), 0);
  keepIfBest(solveSubproblems(1));
  // These prices give about the bound "the k heaviest labels at each instant".
  for (std::size_t row = 0; row < mLimits.size(); ++row) {
    mPrices[row] = mLimits.marginalWeight(row) * mLimits.duration(row);
    mMultipliers[row].value = mPrices[row];
  }
  keepIfBest(solveSubproblems(1));
}

double EventRelaxation::setUpWork(const Problem &problem) {
  // If this were too low, a relaxation would be started that cannot finish in time.
  constexpr double kWorkPerLink = 37;
  return kWorkPerLink * double(problem.linkCount());
}

/// Adds a row, unless it is there already and brings no price of its own.
void EventRelaxation::addRow(const Row &row, const Multiplier &multiplier) {
  std::vector<int> added;
  std::vector<int> subtracted;
  std::uint64_t hash = row.limit;
  forEachVariable(*mChoices, row, [&](int variable, int sign) {
    if (sign > 0)
      added.push_back(variable);
    else
      subtracted.push_back(variable);
    hash += Random(2 * variable + (sign > 0 ? 1 : 0)).next();
  });
  const bool isNew = mRowHashes.insert(hash).second;
  if (!isNew && multiplier.bestPrice == 0 && multiplier.value == 0)
    return;
  mRows.push_back(row);
  mAdded.push(added);
  mSubtracted.push(subtracted);
  mMultipliers.push_back(multiplier);
}

/// Drops the obsolete rows, and finds the variables of the others anew.
void EventRelaxation::rebuildRows() {
  const std::vector<Row> rows = std::exchange(mRows, {});
  const std::vector<Multiplier> multipliers(mMultipliers.begin() + std::ptrdiff_t(mLimits.size()),
                                            mMultipliers.end());
  mMultipliers.resize(mLimits.size());
  mAdded = {};
  mSubtracted = {};
  mRowHashes.clear();
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (!isObsolete(multipliers[row]))
      addRow(rows[row], multipliers[row]);
  }
}

/// Returns the size of a price that matters to the labels of a row.
double EventRelaxation::scaleOf(const Row &row) const {
  const bool isWitnessRow = row.limit == 0;
  if (isWitnessRow)
    return mProblem.entries[row.summands[0].entry].weight * mMeanLength;
  // As in an auction, the heaviest label pays no more than the second would.
  double heaviest = 0;
  double second = 0;
  for (const Summand &summand : row.summands) {
    const double weight = mProblem.entries[summand.entry].weight;
    second = std::max(second, std::min(heaviest, weight));
    heaviest = std::max(heaviest, weight);
  }
  return second * mMeanLength;
}

/// Adds rows that the fractional plan violates.
void EventRelaxation::separateRows(const Deadline &deadline) {
  const std::size_t obsolete =
      std::ranges::count_if(std::span(mMultipliers).subspan(mLimits.size()), isObsolete);
  if (4 * obsolete > mRows.size())
    rebuildRows();
  const auto add = [&](const Row &row) { addRow(row, {.scale = scaleOf(row)}); };
  const auto addIfViolated = [&](const Row &row) {
    float sum = 0;
    forEachVariable(*mChoices, row, [&](int variable, int sign) { sum += float(sign) * mValues[variable]; });
    if (sum > float(row.limit) + kLeastViolation)
      add(row);
  };
  if (!mSweep)
    mSweep = std::make_unique<CliqueSweep>(*mChoices, deadline.control());
  mSweep->separate(mValues, mRandom, deadline, add);
  forEachRivalRow(*mChoices, addIfViolated);
  if (needsWitnessRows(mProblem)) {
    const auto isTaken = [&](int variable) {
      return variable == 0 || std::abs(mValues[variable] - mValues[variable - 1]) > kLeastViolation;
    };
    forEachWitnessRow(*mChoices, isTaken, addIfViolated);
  }
  mPrices.resize(mMultipliers.size());
}

void EventRelaxation::updateMultipliers(const StepSizes::Step &step) {
  // The prices of the rows for k are about to be replaced, so their memory holds the loads meanwhile.
  const std::span<double> loads = std::span(mPrices).first(mLimits.size());
  mLimits.measure(mValues, loads);
  for (std::size_t row = 0; row < mLimits.size(); ++row) {
    const double violation = (loads[row] - mLimits.capacity(row)) / std::sqrt(mProblem.rules.maxActive);
    mPrices[row] = mMultipliers[row].update(violation, step);
  }
  for (int row = 0; row < mAdded.size(); ++row) {
    float sum = 0;
    for (const int variable : mAdded[row])
      sum += mValues[variable];
    for (const int variable : mSubtracted[row])
      sum -= mValues[variable];
    const std::size_t index = mLimits.size() + row;
    mPrices[index] = mMultipliers[index].update(sum - float(mRows[row].limit), step);
  }
}

/// Lets each entry choose at the current prices, and returns the bound that these give. The choices get the
/// share `averaging` in the fractional plan.
double EventRelaxation::solveSubproblems(float averaging) {
  long double bound = 0;
  mCosts.assign(mChoices->variableCount(), 0);
  mLimits.charge(mPrices, mCosts);
  for (std::size_t row = 0; row < mLimits.size(); ++row)
    bound += mPrices[row] * mLimits.capacity(row);
  for (int row = 0; row < mAdded.size(); ++row) {
    const double price = mPrices[mLimits.size() + row];
    if (price == 0)
      continue;
    bound += price * mRows[row].limit;
    for (const int variable : mAdded[row])
      mCosts[variable] += price;
    for (const int variable : mSubtracted[row])
      mCosts[variable] -= price;
  }
  // Values that have all but vanished become 0, since denormal numbers are slow.
  for (float &value : mValues)
    value = value < 1e-6F ? 0 : value * (1 - averaging);
  const auto raiseValues = [&](int first, int last) {
    for (int variable = first; variable <= last; ++variable)
      mValues[variable] += averaging;
  };
  EntrySubproblem subproblem(*mChoices, mCosts);
  for (const EntryId entry : mProblem.entries.ids()) {
    const EntrySubproblem::Best best = subproblem.best(entry);
    bound += best.profit;
    if (best.start == Choices::kNone)
      continue;
    raiseValues(best.start, mChoices->starts(entry).last);
    raiseValues(best.end, mChoices->ends(entry).last);
  }
  return double(bound) * (1 + kRoundingMargin);
}

void EventRelaxation::keepIfBest(double bound) {
  if (bound >= mBound)
    return;
  mBound = bound;
  for (std::size_t index = 0; index < mMultipliers.size(); ++index)
    mMultipliers[index].bestPrice = mPrices[index];
}

void EventRelaxation::tighten(int iterations, double enough, const Deadline &deadline) {
  int done = 0;
  while (done < iterations && mBound > enough && !deadline.passed()) {
    separateRows(deadline);
    const int wantedInRound = mStepSizes.iterationsInRound();
    int doneInRound = 0;
    for (; doneInRound < wantedInRound && !deadline.passed(); ++doneInRound) {
      const StepSizes::Step step = mStepSizes.next();
      updateMultipliers(step);
      solveSubproblems(float(step.averaging));
    }
    done += doneInRound;
    for (std::size_t index = 0; index < mMultipliers.size(); ++index)
      mPrices[index] = mMultipliers[index].endRound(doneInRound);
    const double bound = solveSubproblems(0);
    mStepSizes.endRound(bound);
    keepIfBest(bound);
  }
}

/// Returns the fractional plan in the variables of narrowed choices. Each takes in the dropped ones that
/// follow it.
std::vector<float> EventRelaxation::valuesIn(const Choices &narrowed) const {
  const auto justBeforeNext = [&](int variable, Choices::Range range) {
    return variable == range.last ? kNever : narrowed.time(variable + 1) - 1;
  };
  std::vector<float> values;
  for (const EntryId entry : mProblem.entries.ids()) {
    const Choices::Range starts = narrowed.starts(entry);
    for (int start = starts.first; start <= starts.last; ++start)
      values.push_back(mValues[mChoices->startedBy(entry, justBeforeNext(start, starts))]);
    const Choices::Range ends = narrowed.ends(entry);
    for (int end = ends.first; end <= ends.last; ++end)
      values.push_back(mValues[mChoices->endedBy(entry, justBeforeNext(end, ends))]);
  }
  return values;
}

void EventRelaxation::narrow(double incumbent) {
  for (std::size_t index = 0; index < mMultipliers.size(); ++index)
    mPrices[index] = mMultipliers[index].bestPrice;
  // A choice that lowers its entry's profit by more than this would bring the bound below the incumbent.
  const double affordableLoss = solveSubproblems(0) - incumbent;
  EntrySubproblem subproblem(*mChoices, mCosts);
  std::vector<double> profits(mChoices->variableCount());
  std::vector<char> keep(profits.size());
  EntryFlags required(mProblem.entries.size());
  for (const EntryId entry : mProblem.entries.ids()) {
    const double leastProfit = subproblem.best(entry).profit - affordableLoss;
    required[entry] = char(mChoices->isRequired(entry) || leastProfit > 0);
    subproblem.bestThrough(entry, profits);
    const Choices::Range variables = mChoices->variablesOf(entry);
    for (int variable = variables.first; variable <= variables.last; ++variable)
      keep[variable] = char(profits[variable] >= leastProfit);
  }

  auto narrowed = std::make_unique<Choices>(mChoices->narrowed(keep, std::move(required)));
  mValues = valuesIn(*narrowed);
  mSweep.reset();
  mChoices = std::move(narrowed);
  mLimits.bind(*mChoices);
  rebuildRows();
  mPrices.resize(mMultipliers.size());
}

std::vector<Row> EventRelaxation::bindingRows() const {
  std::vector<Row> rows;
  for (std::size_t row = 0; row < mRows.size(); ++row) {
    if (mMultipliers[mLimits.size() + row].bestPrice > 0 && mRows[row].limit > 0)
      rows.push_back(mRows[row]);
  }
  return rows;
}

std::vector<FractionalShowing> EventRelaxation::fractionalPlan() const {
  std::vector<FractionalShowing> showings;
  for (const EntryId entry : mProblem.entries.ids()) {
    if (mChoices->hull(entry).empty())
      continue;
    const float share = mValues[mChoices->starts(entry).last];
    const auto medianOf = [&](Choices::Range range) {
      int variable = range.first;
      while (variable < range.last && mValues[variable] < share / 2)
        ++variable;
      return mChoices->time(variable);
    };
    showings.push_back({.entry = entry,
                        .span = {medianOf(mChoices->starts(entry)), medianOf(mChoices->ends(entry))},
                        .share = share});
  }
  return showings;
}

double EventRelaxation::disagreement(EntryId entry, Span shown) const {
  double total = 0;
  const auto addDifferences = [&](Choices::Range range, Time taken) {
    for (int variable = range.first; variable <= range.last; ++variable) {
      const double value = !shown.empty() && taken <= mChoices->time(variable) ? 1 : 0;
      const Time next = variable < range.last ? mChoices->time(variable + 1) : mChoices->hull(entry).end;
      total += std::abs(mValues[variable] - value) * double(next - mChoices->time(variable));
    }
  };
  addDifferences(mChoices->starts(entry), shown.start);
  addDifferences(mChoices->ends(entry), shown.end);
  return total * mProblem.entries[entry].weight;
}

} // namespace tl
