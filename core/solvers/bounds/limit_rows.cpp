#include "core/solvers/bounds/limit_rows.h"

#include <set>

namespace tl {

std::vector<Time> peakInstants(const Choices &choices) {
  const Problem &problem = choices.problem();
  if (problem.rules.maxActive == 0)
    return {};
  std::vector<Time> marks; // Twice the time, plus 1 for a start, so that ends sort first.
  for (int p = 0; p < problem.size(); ++p) {
    for (int variable = choices.starts(p).first; variable <= choices.ends(p).last; ++variable)
      marks.push_back(2 * choices.time(variable) + (variable <= choices.starts(p).last ? 1 : 0));
  }
  const auto &fixed = problem.fixedLoad.steps();
  for (std::size_t step = 1; step < fixed.size(); ++step)
    marks.push_back(2 * fixed[step].from + (fixed[step].load > fixed[step - 1].load ? 1 : 0));
  std::sort(marks.begin(), marks.end());
  std::vector<Time> peaks;
  for (std::size_t i = 0; i + 1 < marks.size(); ++i) {
    if (marks[i] % 2 != 0 && marks[i + 1] % 2 == 0)
      peaks.push_back((marks[i] - 1) / 2);
  }
  return peaks;
}

LimitRows::LimitRows(const Choices &choices) : mInstants(peakInstants(choices)) {
  const Problem &problem = choices.problem();
  std::set<std::pair<double, int>, std::greater<>> present;
  int next = 0;
  for (std::size_t row = 0; row < size(); ++row) {
    const Time at = mInstants[row];
    mCapacity.push_back(problem.rules.maxActive - problem.fixedLoad.at(at));
    mDuration.push_back(double(row + 1 < size() ? mInstants[row + 1] - at : problem.rules.minDuration));
    for (; next < problem.size() && problem.entries[next].span.start <= at; ++next)
      present.emplace(problem.entries[next].weight, next);
    double weight = 0;
    int rank = 0;
    for (auto label = present.begin(); label != present.end() && rank <= mCapacity.back();) {
      if (problem.entries[label->second].span.contains(at)) {
        weight = (label++)->first;
        ++rank;
      } else {
        label = present.erase(label);
      }
    }
    mMarginalWeight.push_back(weight);
  }
  bind(choices);
}

void LimitRows::bind(const Choices &choices) {
  mReach.clear();
  if (mInstants.empty())
    return;
  const auto rowFrom = [&](Time time) {
    return int(std::lower_bound(mInstants.begin(), mInstants.end(), time) - mInstants.begin());
  };
  for (int p = 0; p < choices.problem().size(); ++p) {
    const Time last = choices.hull(p).end;
    for (const auto &[range, sign] : {std::pair(choices.starts(p), 1), std::pair(choices.ends(p), -1)}) {
      for (int variable = range.first; variable <= range.last; ++variable)
        mReach.push_back({rowFrom(choices.time(variable)),
                          rowFrom(variable < range.last ? choices.time(variable + 1) : last), sign});
    }
  }
}

void LimitRows::charge(std::span<const double> prices, std::vector<double> &costs) const {
  std::vector<long double> before(size() + 1);
  for (std::size_t row = 0; row < size(); ++row)
    before[row + 1] = before[row] + prices[row];
  for (std::size_t variable = 0; variable < mReach.size(); ++variable) {
    const Reach &reach = mReach[variable];
    if (reach.from != reach.to)
      costs[variable] += reach.sign * double(before[reach.to] - before[reach.from]);
  }
}

void LimitRows::measure(std::span<const float> values, std::span<double> loads) const {
  std::vector<double> change(size() + 1);
  for (std::size_t variable = 0; variable < mReach.size(); ++variable) {
    const Reach &reach = mReach[variable];
    change[reach.from] += reach.sign * double(values[variable]);
    change[reach.to] -= reach.sign * double(values[variable]);
  }
  double load = 0;
  for (std::size_t row = 0; row < size(); ++row)
    loads[row] = load += change[row];
}

} // namespace tl
