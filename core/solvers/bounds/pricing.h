#pragma once

#include "core/solvers/problem/choices.h"

namespace tl {

/// What each presence would choose alone, if each variable that it sets had a cost. This is a
/// maximum-subarray problem, solved in one pass over its starts and ends.
class Pricing {
public:
  struct Best {
    double profit = 0; ///< Worth less costs.
    int start = Choices::kNone;
    int end = Choices::kNone;
  };

  Pricing(const Choices &choices, const std::vector<double> &costs) : mChoices(choices), mCosts(costs) {}

  /// Not being shown has no start and no end.
  Best best(int presence) {
    Best best{mChoices.isRequired(presence) ? -kInfinite : 0};
    forEachEnd(presence, [&](int start, int end, double profit) {
      if (profit > best.profit)
        best = {profit, start, end};
    });
    return best;
  }

  /// Writes, for each variable of the presence, the best profit of an activity that starts or ends just
  /// there.
  void bestThrough(int presence, std::vector<double> &profits) {
    const Choices::Range starts = mChoices.starts(presence);
    std::fill(profits.begin() + starts.first, profits.begin() + (starts.last + 1), -kInfinite);
    forEachEnd(presence, [&](int, int end, double profit) { profits[end] = profit; });
    const Choices::Range ends = mChoices.ends(presence);
    double bestEnd = -kInfinite;
    for (int end = ends.last; end >= ends.first; --end) {
      const Choices::Range partners = mChoices.startsFor(end);
      const bool lastOfRoom = end == ends.last || mChoices.startsFor(end + 1).first != partners.first;
      const bool firstOfRoom = end == ends.first || mChoices.startsFor(end - 1).first != partners.first;
      bestEnd = std::max(lastOfRoom ? -kInfinite : bestEnd, share(end));
      for (int start = firstOfRoom ? partners.first : mChoices.startsFor(end - 1).last + 1;
           start <= partners.last; ++start)
        profits[start] = share(start) + bestEnd;
    }
  }

private:
  static constexpr double kInfinite = 1e300;

  double share(int variable) const { return mShares[variable - mFirst]; }

  /// Calls `visit(start, end, profit)` with the best start of each end.
  template <typename Visit>
  void forEachEnd(int presence, Visit visit) {
    const Choices::Range starts = mChoices.starts(presence);
    const Choices::Range ends = mChoices.ends(presence);
    if (starts.empty())
      return;
    mFirst = starts.first;
    mShares.resize(std::max<std::size_t>(mShares.size(), ends.last + 1 - mFirst));
    const double weight = mChoices.problem().entries[presence].weight;
    const Time origin = mChoices.time(starts.first);
    // To start or end at a variable sets it and all later ones of its kind.
    for (const auto &[range, rate] : {std::pair(starts, -weight), std::pair(ends, weight)}) {
      double cost = 0;
      for (int variable = range.last; variable >= range.first; --variable) {
        cost += mCosts[variable];
        mShares[variable - mFirst] = rate * double(mChoices.time(variable) - origin) - cost;
      }
    }
    int bestStart = starts.first;
    for (int end = ends.first, next = starts.first; end <= ends.last; ++end) {
      const Choices::Range partners = mChoices.startsFor(end);
      if (bestStart < partners.first)
        bestStart = next = partners.first;
      for (; next <= partners.last; ++next)
        bestStart = share(next) > share(bestStart) ? next : bestStart;
      visit(bestStart, end, share(bestStart) + share(end));
    }
  }

  const Choices &mChoices;
  const std::vector<double> &mCosts;
  std::vector<double> mShares;
  int mFirst = 0;
};

} // namespace tl
