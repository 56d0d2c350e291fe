#include "core/solvers/bounds/limit_rows.h"

#include <set>

namespace tl {
namespace {

using HeaviestFirst = std::set<std::pair<double, EntryId>, std::greater<>>;

/// Returns the weight of the first entry that is beyond the capacity, or of the last if none is. Entries that
/// are no longer in view are removed as they are met.
double marginalWeightOf(HeaviestFirst &entries, int capacity, Time instant, const Problem &problem) {
  double weight = 0;
  int rank = 0;
  auto next = entries.begin();
  while (next != entries.end() && rank <= capacity) {
    if (problem.entries[next->second].span.contains(instant)) {
      weight = next->first;
      ++rank;
      ++next;
    } else {
      next = entries.erase(next);
    }
  }
  return weight;
}

} // namespace

std::vector<Time> peakInstants(const Choices &choices) {
  const Problem &problem = choices.problem();
  if (!problem.hasLimit())
    return {};
  // An event is twice its time, plus 1 for a start. So of two events at one time, the end sorts first.
  std::vector<Time> events;
  const auto addEvent = [&](Time time, bool isStart) { events.push_back(2 * time + (isStart ? 1 : 0)); };
  const auto isStart = [](Time event) { return event % 2 != 0; };
  for (const EntryId entry : problem.entries.ids()) {
    const Choices::Range variables = choices.variablesOf(entry);
    for (int variable = variables.first; variable <= variables.last; ++variable)
      addEvent(choices.time(variable), variable <= choices.starts(entry).last);
  }
  const std::vector<LoadProfile::Step> &fixed = problem.fixedLoad.steps();
  for (std::size_t step = 1; step < fixed.size(); ++step)
    addEvent(fixed[step].from, fixed[step].load > fixed[step - 1].load);
  std::sort(events.begin(), events.end());
  std::vector<Time> peaks;
  for (std::size_t i = 0; i + 1 < events.size(); ++i) {
    if (isStart(events[i]) && !isStart(events[i + 1]))
      peaks.push_back((events[i] - 1) / 2);
  }
  return peaks;
}

LimitRows::LimitRows(const Choices &choices) : mInstants(peakInstants(choices)) {
  const Problem &problem = choices.problem();
  HeaviestFirst begun;
  EntryId next(0);
  for (std::size_t row = 0; row < size(); ++row) {
    const Time at = mInstants[row];
    mCapacity.push_back(problem.rules.maxActive - problem.fixedLoad.at(at));
    mDuration.push_back(double(row + 1 < size() ? mInstants[row + 1] - at : problem.rules.minDuration));
    for (; next < problem.entryCount() && problem.entries[next].span.start <= at; ++next)
      begun.emplace(problem.entries[next].weight, next);
    mMarginalWeight.push_back(marginalWeightOf(begun, mCapacity.back(), at, problem));
  }
  bind(choices);
}

/// Each variable counts from its own time to that of the next one, and the last counts up to `until`.
void LimitRows::addReaches(const Choices &choices, Choices::Range variables, Time until, int sign) {
  const auto firstRowFrom = [&](Time time) {
    return int(std::ranges::lower_bound(mInstants, time) - mInstants.begin());
  };
  for (int variable = variables.first; variable <= variables.last; ++variable) {
    const Time next = variable < variables.last ? choices.time(variable + 1) : until;
    mReach.push_back({.from = firstRowFrom(choices.time(variable)), .to = firstRowFrom(next), .sign = sign});
  }
}

void LimitRows::bind(const Choices &choices) {
  mReach.clear();
  if (mInstants.empty())
    return;
  for (const EntryId entry : choices.problem().entries.ids()) {
    addReaches(choices, choices.starts(entry), choices.hull(entry).end, 1);
    addReaches(choices, choices.ends(entry), choices.hull(entry).end, -1);
  }
}

void LimitRows::charge(std::span<const double> prices, std::vector<double> &costs) const {
  std::vector<long double> sumBefore(size() + 1);
  for (std::size_t row = 0; row < size(); ++row)
    sumBefore[row + 1] = sumBefore[row] + prices[row];
  for (std::size_t variable = 0; variable < mReach.size(); ++variable) {
    const Reach &reach = mReach[variable];
    if (reach.from != reach.to)
      costs[variable] += reach.sign * double(sumBefore[reach.to] - sumBefore[reach.from]);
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
  for (std::size_t row = 0; row < size(); ++row) {
    load += change[row];
    loads[row] = load;
  }
}

} // namespace tl
