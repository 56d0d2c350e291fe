#include "core/follow/series.h"

namespace tl {
namespace {

double valueNear(const std::vector<double> &values, std::ptrdiff_t index) {
  return values[std::clamp<std::ptrdiff_t>(index, 0, std::ssize(values) - 1)];
}

std::vector<double> evenAverageOf(const std::vector<double> &values, int radius) {
  double sum = 0;
  for (int index = -radius; index <= radius; ++index)
    sum += valueNear(values, index);
  std::vector<double> means(values.size());
  for (std::ptrdiff_t index = 0; index < std::ssize(values); ++index) {
    means[index] = sum / (2 * radius + 1);
    sum += valueNear(values, index + radius + 1) - valueNear(values, index - radius);
  }
  return means;
}

/// This is a row of a symmetric matrix with five diagonals, from the main diagonal to the right.
struct BandRow {
  double own = 0;
  double next = 0;
  double afterNext = 0;
  Point rightSide = {};
};

/// Returns the equations that hold where the weighted sum is least. Positions count from `origin`.
std::vector<BandRow> normalEquationsOf(const std::vector<PathSample> &samples, Point origin) {
  std::vector<BandRow> rows(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const auto &[target, pull, stiffness] = samples[i];
    rows[i].own += pull;
    rows[i].rightSide = (target - origin) * pull;
    if (i == 0 || i + 1 == samples.size())
      continue;
    // These are the products of the second difference's coefficients 1, -2 and 1.
    rows[i - 1].own += stiffness;
    rows[i - 1].next -= 2 * stiffness;
    rows[i - 1].afterNext += stiffness;
    rows[i].own += 4 * stiffness;
    rows[i].next -= 2 * stiffness;
    rows[i + 1].own += stiffness;
  }
  return rows;
}

} // namespace

std::vector<double> movingAverageOf(std::vector<double> values, int radius) {
  values = evenAverageOf(values, radius / 2);
  return evenAverageOf(values, radius - radius / 2);
}

std::vector<double> movingMaximumOf(std::vector<double> values, int radius) {
  // Each pass joins three windows of the last one, and so about triples the reach.
  for (int reach = 0; reach < radius;) {
    const int shift = std::min(2 * reach + 1, radius - reach);
    const std::vector<double> last = values;
    for (std::ptrdiff_t index = 0; index < std::ssize(values); ++index)
      values[index] = std::max({valueNear(last, index - shift), last[index], valueNear(last, index + shift)});
    reach += shift;
  }
  return values;
}

std::vector<double> smoothCeilingOf(std::vector<double> values, double slope, int radius) {
  for (std::size_t i = 1; i < values.size(); ++i)
    values[i] = std::max(values[i], values[i - 1] - slope);
  for (std::size_t i = values.size() - 1; i > 0; --i)
    values[i - 1] = std::max(values[i - 1], values[i] - slope);
  // All maxima in the window of an average are at least the value in its middle, and so is their mean.
  return movingAverageOf(movingMaximumOf(std::move(values), radius), radius);
}

std::vector<Point> smoothPathAlong(const std::vector<PathSample> &samples) {
  const Point origin = samples.front().target;
  std::vector<BandRow> rows = normalEquationsOf(samples, origin);
  // Two more rows take what the elimination writes beyond the end.
  rows.resize(samples.size() + 2);
  // The matrix is positive definite, so Gaussian elimination needs no pivoting.
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const BandRow &row = rows[i];
    const double nextFactor = row.next / row.own;
    const double afterNextFactor = row.afterNext / row.own;
    rows[i + 1].own -= nextFactor * row.next;
    rows[i + 1].next -= nextFactor * row.afterNext;
    rows[i + 1].rightSide = rows[i + 1].rightSide - row.rightSide * nextFactor;
    rows[i + 2].own -= afterNextFactor * row.afterNext;
    rows[i + 2].rightSide = rows[i + 2].rightSide - row.rightSide * afterNextFactor;
  }
  std::vector<Point> path(rows.size());
  for (std::size_t i = samples.size(); i-- > 0;) {
    const BandRow &row = rows[i];
    path[i] = (row.rightSide - path[i + 1] * row.next - path[i + 2] * row.afterNext) * (1 / row.own);
  }
  path.resize(samples.size());
  for (Point &point : path)
    point = point + origin;
  return path;
}

} // namespace tl
