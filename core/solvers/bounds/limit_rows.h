#pragma once

#include "core/solvers/problem/choices.h"

namespace tl {

/// The k rows of a relaxation. One has a term for every label present, so they are kept as sums over time.
class LimitRows {
public:
  explicit LimitRows(const Choices &choices);

  /// Follows narrowed choices; the rows stay the same.
  void bind(const Choices &choices);

  std::size_t size() const { return mInstants.size(); }
  int capacity(std::size_t row) const { return mCapacity[row]; }
  /// The time up to the next row.
  double duration(std::size_t row) const { return mDuration[row]; }
  /// The weight of the heaviest label that k would leave out then, if there were no conflicts.
  double marginalWeight(std::size_t row) const { return mMarginalWeight[row]; }

  /// Charges each variable the prices of the rows that it takes part in.
  void charge(std::span<const double> prices, std::vector<double> &costs) const;
  /// How many labels a fractional schedule shows at each row.
  void measure(std::span<const float> values, std::span<double> loads) const;

private:
  /// A variable takes part in the rows `from` up to, but without, `to`.
  struct Reach {
    int from = 0;
    int to = 0;
    int sign = 0;
  };

  std::vector<Time> mInstants;
  std::vector<int> mCapacity;
  std::vector<double> mDuration;
  std::vector<double> mMarginalWeight;
  std::vector<Reach> mReach;
};

/// The instants at which the number of labels shown can peak: a start, with an end before the next start.
std::vector<Time> peakInstants(const Choices &choices);

} // namespace tl
