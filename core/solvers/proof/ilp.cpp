#include "core/solvers/proof/ilp.h"

#include "core/solvers/bounds/clique_sweep.h"
#include "core/solvers/bounds/limit_rows.h"

#include <set>

namespace tl {
namespace {

constexpr std::size_t kMostCliqueTerms = 3'000'000; ///< More tighten the program, and slow CBC down.

double mostShowingsOf(const Problem &problem, int entry) {
  const Rules &rules = problem.rules;
  const Time most =
      (problem.entries[entry].span.length() + rules.minHidden) / (rules.minDuration + rules.minHidden);
  return rules.hasReturns() ? double(std::max<Time>(1, most)) : 1;
}

/// Drops clique rows that a row close by in the sweep implies.
class DominanceFilter {
public:
  explicit DominanceFilter(const Choices &choices)
      : mChoices(choices), mRowsOf(choices.problem().entries.size()) {}

  void add(const Row &row) {
    Clique clique;
    for (const Term &term : row.terms) {
      if (mChoices.hull(term.presence).contains(term.started))
        clique.push_back({term.presence, mChoices.startedBy(term.presence, term.started),
                          mChoices.endedBy(term.presence, term.ended)});
    }
    if (clique.size() < 2)
      return;
    for (const int other : recentRowsOf(clique.front().presence)) {
      if (implies(mCliques[other], clique))
        return;
    }
    for (const Member &member : clique) {
      for (const int other : recentRowsOf(member.presence)) {
        if (!mCliques[other].empty() && mCliques[other].front().presence == member.presence &&
            implies(clique, mCliques[other]))
          mCliques[other].clear();
      }
      mRowsOf[member.presence].push_back(int(mCliques.size()));
    }
    mCliques.push_back(std::move(clique));
  }

  /// An end is Choices::kNone where there is none yet.
  struct Member {
    int presence = 0;
    int start = 0;
    int end = 0;
  };
  using Clique = std::vector<Member>;
  const std::vector<Clique> &cliques() const { return mCliques; }

private:
  std::span<const int> recentRowsOf(int presence) const {
    const std::span<const int> rows = mRowsOf[presence];
    return rows.last(std::min<std::size_t>(rows.size(), 60));
  }

  static bool implies(const Clique &strong, const Clique &weak) {
    auto match = strong.begin();
    for (const Member &member : weak) {
      while (match != strong.end() && match->presence < member.presence)
        ++match;
      if (match == strong.end() || match->presence != member.presence || match->start < member.start ||
          match->end > member.end)
        return false;
    }
    return true;
  }

  const Choices &mChoices;
  std::vector<Clique> mCliques;
  std::vector<std::vector<int>> mRowsOf;
};

} // namespace

Ilp::Ilp(const Choices &choices, const Plan &start) : mChoices(&choices), mColumnOf(choices.variableCount()) {
  const Problem &problem = choices.problem();
  for (int p = 0; p < problem.size(); ++p) {
    const Choices::Range starts = choices.starts(p);
    const Choices::Range ends = choices.ends(p);
    if (starts.empty())
      continue;
    const int visit = problem.entries[p].visit;
    const auto addColumn = [&](double gain, Time Span::*side, Time by) {
      const auto count = std::ranges::count_if(
          start[visit], [&](const Showing &s) { return s.presence == p && s.span.*side <= by; });
      const int column = int(mProgram.columns.size());
      mProgram.columns.push_back({gain, mostShowingsOf(problem, p), double(count), 1, column});
      return column;
    };
    const auto step = [&](int from, int to) {
      const auto [first, last] = std::minmax({choices.time(from), choices.time(to)});
      return problem.worth(p, {first, last}) * (choices.time(from) < choices.time(to) ? 1 : -1);
    };
    for (int variable = starts.first; variable < starts.last; ++variable)
      mColumnOf[variable] = addColumn(step(variable, variable + 1), &Span::start, choices.time(variable));
    for (int variable = ends.first; variable < ends.last; ++variable)
      mColumnOf[variable] = addColumn(step(variable + 1, variable), &Span::end, choices.time(variable));
    // Whatever starts also ends, so the last two variables are one.
    const double cost = problem.rules.hasReturns() ? problem.returnCost(visit) : 0;
    mColumnOf[starts.last] = mColumnOf[ends.last] =
        choices.isRequired(p) ? kAlways : addColumn(step(starts.last, ends.last) - cost, &Span::end, kNever);
  }
}

std::optional<Ilp> Ilp::build(const Choices &choices, const Plan &start, const std::vector<Row> &extraRows,
                              const Deadline &deadline) {
  for (int p = 0; p < choices.problem().size(); ++p) {
    if (std::min<double>(mostShowingsOf(choices.problem(), p),
                         choices.ends(p).last + 1 - choices.ends(p).first) > Program::kLargestCount)
      return std::nullopt;
  }
  DominanceFilter filter(choices);
  for (const Row &row : extraRows) {
    if (choices.problem().rules.minHidden == 0 || row.terms.front().started == row.terms.front().ended)
      filter.add(row);
  }
  if (!CliqueSweep(choices, deadline.control()).cover(kMostCliqueTerms, deadline, [&](const Row &row) {
        filter.add(row);
      }))
    return std::nullopt;

  Ilp ilp(choices, start);
  for (int p = 0; p < choices.problem().size(); ++p)
    ilp.addStructureRows(p);
  for (int visit = 0; !choices.problem().isPlain && visit < choices.problem().visitCount(); ++visit)
    ilp.addVisitRows(visit, start[visit]);
  for (const auto &clique : filter.cliques()) {
    Sum sum;
    for (const auto &member : clique) {
      ilp.add(sum, member.start, 1);
      ilp.add(sum, member.end, -1);
    }
    ilp.addConstraint(std::move(sum), -Program::kFree, 1);
  }
  const auto addRow = [&](const Row &row) { ilp.addRow(row); };
  forEachRivalRow(choices, addRow);
  if (needsWitnessRows(choices.problem()))
    forEachWitnessRow(
        choices, [](int) { return true; }, addRow);
  ilp.addLimitRows(start);
  ilp.addDemandRows(start);
  ilp.mRowHashes = {};
  return ilp;
}

void Ilp::add(Sum &sum, int variable, int factor) const {
  if (variable == Choices::kNone)
    return;
  if (mColumnOf[variable] == kAlways)
    sum.constant += factor;
  else
    sum.entries.push_back({mColumnOf[variable], factor});
}

void Ilp::addActive(Sum &sum, int presence, Time instant, int factor) const {
  add(sum, mChoices->startedBy(presence, instant), factor);
  add(sum, mChoices->endedBy(presence, instant), -factor);
}

/// Leaves out a row that always holds, or that is there already.
void Ilp::addConstraint(Sum sum, double lower, double upper) {
  std::sort(sum.entries.begin(), sum.entries.end());
  std::vector<Program::Entry> entries;
  for (const Program::Entry &entry : sum.entries) {
    if (entries.empty() || entries.back().column != entry.column)
      entries.push_back(entry);
    else if ((entries.back().factor += entry.factor) == 0)
      entries.pop_back();
  }
  double most = sum.constant;
  std::uint64_t hash =
      Random(2 * std::uint64_t(std::int64_t(upper) - sum.constant) + (lower < upper ? 0 : 1)).next();
  for (const Program::Entry &entry : entries) {
    most += std::max(0, entry.factor) * mProgram.columns[entry.column].upper;
    hash = Random(hash).branch(std::uint64_t(entry.column) * 64 + std::uint64_t(entry.factor + 32)).next();
  }
  if (entries.empty() || (lower < upper && most <= upper) || !mRowHashes.insert(hash).second)
    return;
  mProgram.rows.push(entries);
  mProgram.rowBounds.push_back({lower - sum.constant, upper - sum.constant});
}

void Ilp::addImplication(int premise, int conclusion) {
  Sum sum;
  add(sum, premise, 1);
  add(sum, conclusion, -1);
  addConstraint(std::move(sum), -Program::kFree, 0);
}

void Ilp::addRow(const Row &row) {
  Sum sum;
  forEachVariable(*mChoices, row, [&](int variable, int sign) { add(sum, variable, sign); });
  addConstraint(std::move(sum), -Program::kFree, row.limit);
}

void Ilp::addStructureRows(int presence) {
  const Choices::Range ends = mChoices->ends(presence);
  for (const Choices::Range range : {mChoices->starts(presence), ends}) {
    for (int variable = range.first; variable < range.last; ++variable)
      addImplication(variable, variable + 1);
  }
  for (int end = ends.first; end < ends.last; ++end) {
    const Choices::Range own = mChoices->startsFor(end);
    const Choices::Range next = mChoices->startsFor(end + 1);
    if (own.last != next.last) // The minimum duration.
      addImplication(end, own.last);
    if (own.first != next.first) // What starts in a room ends in it.
      addImplication(own.last, end);
  }
}

/// A visit has one showing at most, and a pin's has one. With returns each showing pays, and the first is
/// refunded.
void Ilp::addVisitRows(int visit, const Course &start) {
  const Problem &problem = mChoices->problem();
  Sum showings;
  for (int p = problem.visits[visit].first; p < problem.visits[visit].last; ++p)
    add(showings, mChoices->startedBy(p, kNever), 1);
  if (problem.visits[visit].pinned || !problem.rules.hasReturns())
    addConstraint(showings, problem.visits[visit].pinned ? 1 : -Program::kFree, 1);
  if (!problem.rules.hasReturns() || showings.entries.empty())
    return;
  const int refund = int(mProgram.columns.size());
  mProgram.columns.push_back({problem.returnCost(visit), 1, start.empty() ? 0.0 : 1.0, 1, refund});
  for (Program::Entry &entry : showings.entries)
    entry.factor = -1;
  showings.entries.push_back({refund, 1});
  addConstraint(std::move(showings), -Program::kFree, 0);
}

/// A column for each entry of a demand says that it is shown when the span starts, and does not end within.
void Ilp::addDemandRows(const Plan &start) {
  const Problem &problem = mChoices->problem();
  const bool seeks = !problem.meetsDemands(start);
  for (Program::Column &column : seeks ? std::span(mProgram.columns) : std::span<Program::Column>())
    column.gain = 0;
  for (const Problem::Demand &demand : problem.demands) {
    Sum holders;
    bool isMet = false;
    for (const int entry : demand.entries) {
      const int holds = int(mProgram.columns.size());
      const bool holdsAtStart =
          !isMet && std::ranges::any_of(start[problem.entries[entry].visit], [&](const Showing &s) {
            return s.presence == entry && s.span.contains(demand.span);
          });
      isMet = isMet || holdsAtStart;
      mProgram.columns.push_back({seeks ? 1.0 : 0.0, 1, holdsAtStart ? 1.0 : 0.0, 1, holds});
      holders.entries.push_back({holds, 1});
      Sum shown{{{holds, 1}}};
      addActive(shown, entry, demand.span.start, -1);
      addConstraint(std::move(shown), -Program::kFree, 0);
      const int most = int(std::min(mostShowingsOf(problem, entry), Program::kLargestCount));
      Sum ends{{{holds, most}}};
      add(ends, mChoices->endedBy(entry, demand.span.end - 1), 1);
      add(ends, mChoices->endedBy(entry, demand.span.start), -1);
      addConstraint(std::move(ends), -Program::kFree, most);
    }
    addConstraint(std::move(holders), seeks ? -Program::kFree : 1, 1);
  }
}

/// A k row has a term for every label present. To keep the program sparse, a column counts the labels shown,
/// and each row gives the next count from the last by the few starts and ends between them.
void Ilp::addLimitRows(const Plan &start) {
  const Problem &problem = mChoices->problem();
  const std::vector<Time> peaks = peakInstants(*mChoices);
  if (peaks.empty())
    return;
  std::vector<std::pair<Time, int>> changes;
  for (int p = 0; p < problem.size(); ++p) {
    for (int variable = mChoices->starts(p).first; variable <= mChoices->ends(p).last; ++variable)
      changes.emplace_back(mChoices->time(variable), p);
  }
  std::sort(changes.begin(), changes.end());
  LoadProfile startLoad;
  for (const Course &course : start) {
    for (const Showing &showing : course)
      startLoad.add(showing.span, 1);
  }
  std::set<int> present;
  std::set<int> changed;
  auto change = changes.begin();
  int lastCount = -1;
  Time lastPeak = 0;
  for (const Time peak : peaks) {
    for (; change != changes.end() && change->first <= peak; ++change) {
      changed.insert(change->second);
      if (mChoices->hull(change->second).contains(peak))
        present.insert(change->second);
      else
        present.erase(change->second);
    }
    const int capacity = problem.rules.maxActive - problem.fixedLoad.at(peak);
    if (int(present.size()) <= capacity)
      continue;
    Sum sum;
    const bool inFull = lastCount < 0 || present.size() <= 2 * changed.size() + 16;
    for (const int p : inFull ? present : changed) {
      addActive(sum, p, peak, 1);
      if (!inFull)
        addActive(sum, p, lastPeak, -1);
    }
    if (!inFull)
      sum.entries.push_back({lastCount, 1});
    changed.clear();
    lastPeak = peak;
    lastCount = -1;
    if (present.size() <= 16) {
      addConstraint(std::move(sum), -Program::kFree, capacity);
      continue;
    }
    lastCount = int(mProgram.columns.size());
    mProgram.columns.push_back({0, double(capacity), double(startLoad.at(peak)), 0, lastCount});
    sum.entries.push_back({lastCount, -1});
    addConstraint(std::move(sum), 0, 0);
  }
}

Plan Ilp::decode(const std::vector<char> &values) const {
  const auto timesIn = [&](Choices::Range range) {
    std::vector<Time> times;
    for (int variable = range.first; variable <= range.last; ++variable) {
      const std::size_t count = mColumnOf[variable] == kAlways ? 1 : std::size_t(values[mColumnOf[variable]]);
      times.resize(std::max(count, times.size()), mChoices->time(variable));
    }
    return times;
  };
  const Problem &problem = mChoices->problem();
  Plan plan(problem.visits.size());
  for (int p = 0; p < problem.size(); ++p) {
    const std::vector<Time> starts = timesIn(mChoices->starts(p));
    const std::vector<Time> ends = timesIn(mChoices->ends(p));
    for (std::size_t i = 0; i < std::min(starts.size(), ends.size()); ++i)
      plan[problem.entries[p].visit].add({p, {starts[i], ends[i]}});
  }
  return plan;
}

} // namespace tl
