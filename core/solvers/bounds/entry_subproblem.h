#pragma once

#include "core/solvers/problem/choices.h"

namespace tl {

/// The subproblem of the event relaxation: what one entry would choose alone, if each variable that it sets
/// had a cost. This is a maximum-subarray problem, which one pass over its starts and ends solves. The
/// *profit* of a showing is its worth less its costs.
class EntrySubproblem {
public:
  /// To stay hidden is the choice that has no start and no end.
  struct Best {
    double profit = 0;
    int start = Choices::kNone;
    int end = Choices::kNone;
  };

  /// Both arguments must outlive this. `costs` has one item for each variable.
  EntrySubproblem(const Choices &choices, const std::vector<double> &costs)
      : mChoices(choices), mCosts(costs) {}

  Best best(EntryId entry) {
    Best best{.profit = mChoices.isRequired(entry) ? -kInfinite : 0};
    forEachEnd(entry, [&](int start, int end, double profit) {
      if (profit > best.profit)
        best = {.profit = profit, .start = start, .end = end};
    });
    return best;
  }

  /// Writes, for each variable of the entry, the best profit of a showing that starts or ends just there.
  void bestThrough(EntryId entry, std::vector<double> &profits) {
    const Choices::Range starts = mChoices.starts(entry);
    std::fill_n(profits.begin() + starts.first, starts.size(), -kInfinite);
    forEachEnd(entry, [&](int, int end, double profit) { profits[end] = profit; });
    // Going back through the ends of each open span, every start meets the best end that is late enough for
    // it.
    const Choices::Range ends = mChoices.ends(entry);
    double bestEnd = -kInfinite;
    for (int end = ends.last; end >= ends.first; --end) {
      const Choices::Range partners = mChoices.startsFor(end);
      const bool isLastOfSpan = end == ends.last || mChoices.startsFor(end + 1).first != partners.first;
      const bool isFirstOfSpan = end == ends.first || mChoices.startsFor(end - 1).first != partners.first;
      bestEnd = std::max(isLastOfSpan ? -kInfinite : bestEnd, share(end));
      const int firstStart = isFirstOfSpan ? partners.first : mChoices.startsFor(end - 1).last + 1;
      for (int start = firstStart; start <= partners.last; ++start)
        profits[start] = share(start) + bestEnd;
    }
  }

private:
  static constexpr double kInfinite = 1e300;

  /// The profit of a showing is the share of its start plus the share of its end.
  double share(int variable) const { return mShares[variable - mFirstVariable]; }

  /// `rate` is what a millisecond later adds to the worth.
  void findShares(Choices::Range range, double rate, Time origin) {
    // To start or to end at a variable sets it and all later ones of its kind.
    double cost = 0;
    for (int variable = range.last; variable >= range.first; --variable) {
      cost += mCosts[variable];
      mShares[variable - mFirstVariable] = rate * double(mChoices.time(variable) - origin) - cost;
    }
  }

  void chargeForChanges(EntryId entry) {
    const Choices::Range variables = mChoices.variablesOf(entry);
    for (int variable = variables.first; variable <= variables.last; ++variable)
      mShares[variable - mFirstVariable] -= mChoices.costOf(entry, variable);
  }

  /// Calls `found(start, end, profit)` with the best start for each end.
  template <typename Found>
  void forEachEnd(EntryId entry, Found found) {
    const Choices::Range starts = mChoices.starts(entry);
    const Choices::Range ends = mChoices.ends(entry);
    if (starts.empty())
      return;
    mFirstVariable = starts.first;
    mShares.resize(std::max<std::size_t>(mShares.size(), starts.size() + ends.size()));
    const double weight = mChoices.problem().entries[entry].weight;
    findShares(starts, -weight, mChoices.time(starts.first));
    findShares(ends, weight, mChoices.time(starts.first));
    if (mChoices.problem().rules.changeCost > 0)
      chargeForChanges(entry);
    int bestStart = starts.first;
    int nextStart = starts.first;
    for (int end = ends.first; end <= ends.last; ++end) {
      const Choices::Range partners = mChoices.startsFor(end);
      if (bestStart < partners.first) {
        bestStart = partners.first;
        nextStart = partners.first;
      }
      for (; nextStart <= partners.last; ++nextStart)
        bestStart = share(nextStart) > share(bestStart) ? nextStart : bestStart;
      found(bestStart, end, share(bestStart) + share(end));
    }
  }

  const Choices &mChoices;
  const std::vector<double> &mCosts;
  std::vector<double> mShares;
  int mFirstVariable = 0;
};

} // namespace tl
