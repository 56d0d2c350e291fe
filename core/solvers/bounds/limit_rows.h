#pragma once

#include "core/solvers/problem/choices.h"

namespace tl {

/// The rows of the event relaxation which say that at most k labels are shown. Each would have a summand for
/// every label in view, so they are not stored as Rows, but are evaluated as running sums over time.
class LimitRows {
public:
  explicit LimitRows(const Choices &choices);

  /// Finds the variables anew after the choices have narrowed. The rows stay the same.
  void bind(const Choices &choices);

  std::size_t size() const { return mInstants.size(); }
  /// Returns k, less the pins that are shown at the row's instant.
  int capacity(std::size_t row) const { return mCapacity[row]; }
  /// Returns the time up to the next row.
  double duration(std::size_t row) const { return mDuration[row]; }
  /// Returns the weight of the heaviest label that k would leave out at the row's instant, if there were no
  /// conflicts.
  double marginalWeight(std::size_t row) const { return mMarginalWeight[row]; }

  /// Adds to the cost of each variable the prices of the rows that it takes part in.
  void charge(std::span<const double> prices, std::vector<double> &costs) const;
  /// Writes how many labels a fractional plan shows at each row. `values` has one item for each variable.
  void measure(std::span<const float> values, std::span<double> loads) const;

private:
  /// A variable takes part, with this sign, in the rows from `from` up to, but without, `to`.
  struct Reach {
    int from = 0;
    int to = 0;
    int sign = 0;
  };

  void addReaches(const Choices &choices, Choices::Range variables, Time until, int sign);

  std::vector<Time> mInstants;
  std::vector<int> mCapacity;
  std::vector<double> mDuration;
  std::vector<double> mMarginalWeight;
  std::vector<Reach> mReach;
};

/// Returns the instants at which the number of labels shown can peak. These are the starts after which an end
/// comes before the next start. Without k there are none.
std::vector<Time> peakInstants(const Choices &choices);

} // namespace tl
