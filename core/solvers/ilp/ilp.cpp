#include "core/solvers/ilp/ilp.h"

#include "core/solvers/bounds/clique_sweep.h"
#include "core/solvers/bounds/limit_rows.h"

#include <set>

namespace tl {
namespace {

/// No program is built whose clique rows need more summands than this, as CBC would be too slow.
constexpr std::size_t kMostCliqueSummands = 3'000'000;
/// A row for k with no more labels than this lists them all, and needs no column that counts them.
constexpr std::size_t kFewLabels = 16;

double mostShowingsOf(const Problem &problem, EntryId entry) {
  if (!problem.rules.hasReturns())
    return 1;
  const Time most = (problem.entries[entry].span.length() + problem.pause()) /
                    (problem.visits[problem.visitOf(entry)].shortest + problem.pause());
  return double(std::max<Time>(1, most));
}

/// Whether every column's value fits the one byte in which the worker sends it.
bool areCountsSmall(const Choices &choices) {
  for (const EntryId entry : choices.problem().entries.ids()) {
    if (std::min<double>(mostShowingsOf(choices.problem(), entry), choices.ends(entry).size()) >
        Program::kLargestCount)
      return false;
  }
  return true;
}

/// Returns the coefficients in the order of their columns, with those of one column added up and with no
/// zeros.
std::vector<Program::Coefficient> combined(std::vector<Program::Coefficient> coefficients) {
  std::sort(coefficients.begin(), coefficients.end());
  std::vector<Program::Coefficient> result;
  for (const Program::Coefficient &coefficient : coefficients) {
    if (result.empty() || result.back().column != coefficient.column) {
      result.push_back(coefficient);
      continue;
    }
    result.back().factor += coefficient.factor;
    if (result.back().factor == 0)
      result.pop_back();
  }
  return result;
}

/// Returns the time and the entry of every variable, in time order.
std::vector<std::pair<Time, EntryId>> eventsOf(const Choices &choices) {
  std::vector<std::pair<Time, EntryId>> events;
  for (const EntryId entry : choices.problem().entries.ids()) {
    const Choices::Range variables = choices.variablesOf(entry);
    for (int variable = variables.first; variable <= variables.last; ++variable)
      events.emplace_back(choices.time(variable), entry);
  }
  std::sort(events.begin(), events.end());
  return events;
}

LoadProfile loadOf(const Plan &plan) {
  LoadProfile load;
  for (const VisitPlan &showings : plan) {
    for (const EntryShowing &showing : showings)
      load.add(showing.span, 1);
  }
  return load;
}

} // namespace

std::optional<Ilp> Ilp::build(const Choices &choices, const Plan &start, const std::vector<Row> &extraRows,
                              const Deadline &deadline) {
  const Problem &problem = choices.problem();
  if (!areCountsSmall(choices))
    return std::nullopt;
  CliqueFilter filter(choices);
  for (const Row &row : extraRows) {
    // A row that spans a pause is a rival row, and all of those are added below.
    if (problem.pause() == 0 || row.summands.front().started == row.summands.front().ended)
      filter.add(row);
  }
  const RowSink toFilter = [&](const Row &row) { filter.add(row); };
  if (!CliqueSweep(choices, deadline.control()).cover(kMostCliqueSummands, deadline, toFilter))
    return std::nullopt;

  Ilp ilp(choices);
  for (const EntryId entry : problem.entries.ids())
    ilp.addColumnsOf(entry, start[problem.visitOf(entry)]);
  for (const EntryId entry : problem.entries.ids())
    ilp.addOrderRows(entry);
  for (const VisitId visit : problem.visits.ids())
    ilp.addVisitRows(visit, start[visit]);
  for (const CliqueFilter::Clique &clique : filter.cliques())
    ilp.addCliqueRow(clique);
  const RowSink toProgram = [&](const Row &row) { ilp.addRow(row); };
  const auto everyVariable = [](int) { return true; };
  forEachRivalRow(choices, toProgram);
  if (needsWitnessRows(problem))
    forEachWitnessRow(choices, everyVariable, toProgram);
  ilp.addLimitRows(start);
  ilp.addDemandRows(start);
  ilp.mRowHashes = {};
  return ilp;
}

/// Returns the index of the new column.
int Ilp::addColumn(Program::Column column) {
  column.id = int(mProgram.columns.size());
  mProgram.columns.push_back(column);
  return column.id;
}

/// A column gains what the label earns from its variable's time up to the next, and an end loses that. Each
/// column also pays the cost of a change at its own time, less that at the next variable's time.
void Ilp::addColumnsOf(EntryId entry, const VisitPlan &start) {
  const Problem &problem = mChoices->problem();
  const Choices::Range starts = mChoices->starts(entry);
  const Choices::Range ends = mChoices->ends(entry);
  if (starts.empty())
    return;
  // The column counts the showings that have this end of their span by the time.
  const auto addCounter = [&](double gain, Time Span::*end, Time time) {
    const auto isCounted = [&](const EntryShowing &showing) {
      return showing.entry == entry && showing.span.*end <= time;
    };
    return addColumn({.gain = gain,
                      .upper = mostShowingsOf(problem, entry),
                      .start = double(std::ranges::count_if(start, isCounted))});
  };
  const auto signedEarnings = [&](int fromVariable, int toVariable) {
    const Time from = mChoices->time(fromVariable);
    const Time to = mChoices->time(toVariable);
    return from < to ? problem.earnings(entry, {from, to}) : -problem.earnings(entry, {to, from});
  };
  const auto costOf = [&](int variable) { return mChoices->costOf(entry, variable); };
  const auto extraCostOf = [&](int variable) { return costOf(variable) - costOf(variable + 1); };
  for (int variable = starts.first; variable < starts.last; ++variable)
    mColumnOf[variable] = addCounter(signedEarnings(variable, variable + 1) - extraCostOf(variable),
                                     &Span::start, mChoices->time(variable));
  for (int variable = ends.first; variable < ends.last; ++variable)
    mColumnOf[variable] = addCounter(signedEarnings(variable + 1, variable) - extraCostOf(variable),
                                     &Span::end, mChoices->time(variable));
  // Whatever starts also ends, so the last start and the last end share one column, which counts all
  // showings.
  const double returnCost = problem.rules.hasReturns() ? problem.returnCost(problem.visitOf(entry)) : 0;
  const double cost = returnCost + costOf(starts.last) + costOf(ends.last);
  const int all = mChoices->isRequired(entry)
                      ? kAlwaysOne
                      : addCounter(signedEarnings(starts.last, ends.last) - cost, &Span::end, kNever);
  mColumnOf[starts.last] = all;
  mColumnOf[ends.last] = all;
}

void Ilp::add(Sum &sum, int variable, int factor) const {
  if (variable == Choices::kNone)
    return;
  if (mColumnOf[variable] == kAlwaysOne)
    sum.constant += factor;
  else
    sum.coefficients.push_back({.column = mColumnOf[variable], .factor = factor});
}

void Ilp::addShownAt(Sum &sum, EntryId entry, Time instant, int factor) const {
  add(sum, mChoices->startedBy(entry, instant), factor);
  add(sum, mChoices->endedBy(entry, instant), -factor);
}

/// Adds a row, unless it always holds or is there already.
void Ilp::addConstraint(Sum sum, double lower, double upper) {
  const std::vector<Program::Coefficient> coefficients = combined(std::move(sum.coefficients));
  const bool isEquation = lower >= upper;
  double most = sum.constant;
  std::uint64_t hash =
      Random(2 * std::uint64_t(std::int64_t(upper) - sum.constant) + (isEquation ? 1 : 0)).next();
  for (const auto &[column, factor] : coefficients) {
    most += std::max(0, factor) * mProgram.columns[column].upper;
    hash = Random(hash).branch(std::uint64_t(column) * 64 + std::uint64_t(factor + 32)).next();
  }
  const bool alwaysHolds = coefficients.empty() || (!isEquation && most <= upper);
  if (alwaysHolds || !mRowHashes.insert(hash).second)
    return;
  mProgram.rows.push(coefficients);
  mProgram.rowBounds.push_back({.lower = lower - sum.constant, .upper = upper - sum.constant});
}

void Ilp::addImplication(int premise, int conclusion) {
  Sum sum;
  add(sum, premise, 1);
  add(sum, conclusion, -1);
  addAtMost(std::move(sum), 0);
}

void Ilp::addRow(const Row &row) {
  Sum sum;
  forEachVariable(*mChoices, row, [&](int variable, int sign) { add(sum, variable, sign); });
  addAtMost(std::move(sum), row.limit);
}

void Ilp::addCliqueRow(const CliqueFilter::Clique &clique) {
  Sum sum;
  for (const CliqueFilter::Member &member : clique) {
    add(sum, member.start, 1);
    add(sum, member.end, -1);
  }
  addAtMost(std::move(sum), 1);
}

/// Adds the rows that make the variables of one entry describe showings.
void Ilp::addOrderRows(EntryId entry) {
  // What has started or ended by one time has done so by the next.
  const Choices::Range ends = mChoices->ends(entry);
  for (const Choices::Range range : {mChoices->starts(entry), ends}) {
    for (int variable = range.first; variable < range.last; ++variable)
      addImplication(variable, variable + 1);
  }
  for (int end = ends.first; end < ends.last; ++end) {
    const Choices::Range partners = mChoices->startsFor(end);
    const Choices::Range nextPartners = mChoices->startsFor(end + 1);
    // What has ended has started at least the shortest showing before.
    if (partners.last != nextPartners.last)
      addImplication(end, partners.last);
    // What starts in an open span ends in it.
    if (partners.first != nextPartners.first)
      addImplication(partners.last, end);
  }
}

/// A pin has exactly one showing, and a visit that may not return has one at most. With returns, each showing
/// pays the cost of a return, and a further column refunds it for the first.
void Ilp::addVisitRows(VisitId visit, const VisitPlan &start) {
  const Problem &problem = mChoices->problem();
  Sum showings;
  for (const EntryId entry : problem.entriesOf(visit))
    add(showings, mChoices->startedBy(entry, kNever), 1);
  if (problem.visits[visit].pinned)
    addConstraint(showings, 1, 1);
  else if (!problem.rules.hasReturns())
    addAtMost(showings, 1);
  if (!problem.rules.hasReturns() || showings.coefficients.empty())
    return;
  const int refund = addColumn({.gain = problem.returnCost(visit), .start = start.empty() ? 0.0 : 1.0});
  for (Program::Coefficient &coefficient : showings.coefficients)
    coefficient.factor = -1;
  showings.coefficients.push_back({.column = refund, .factor = 1});
  addAtMost(std::move(showings), 0);
}

/// Lets a column be 1 only if the entry is shown when the span starts, and does not end within it.
void Ilp::addRowsToHold(int column, EntryId entry, Span span) {
  Sum isShown{.coefficients = {{.column = column, .factor = 1}}};
  addShownAt(isShown, entry, span.start, -1);
  addAtMost(std::move(isShown), 0);
  const int mostEnds = int(std::min(mostShowingsOf(mChoices->problem(), entry), Program::kLargestCount));
  Sum endsWithin{.coefficients = {{.column = column, .factor = mostEnds}}};
  add(endsWithin, mChoices->endedBy(entry, span.end - 1), 1);
  add(endsWithin, mChoices->endedBy(entry, span.start), -1);
  addAtMost(std::move(endsWithin), mostEnds);
}

/// Each entry of a demand gets a column which says that it is the one to meet the demand.
void Ilp::addDemandRows(const Plan &start) {
  const Problem &problem = mChoices->problem();
  const bool countsDemands = !problem.meetsDemands(start);
  if (countsDemands) {
    for (Program::Column &column : mProgram.columns)
      column.gain = 0;
  }
  for (const Problem::Demand &demand : problem.demands) {
    Sum holders;
    bool isMetAtStart = false;
    for (const EntryId entry : demand.entries) {
      const auto holds = [&](const EntryShowing &showing) {
        return showing.entry == entry && showing.span.contains(demand.span);
      };
      const bool isHolderAtStart = !isMetAtStart && std::ranges::any_of(start[problem.visitOf(entry)], holds);
      isMetAtStart = isMetAtStart || isHolderAtStart;
      const int column = addColumn({.gain = countsDemands ? 1.0 : 0.0, .start = isHolderAtStart ? 1.0 : 0.0});
      holders.coefficients.push_back({.column = column, .factor = 1});
      addRowsToHold(column, entry, demand.span);
    }
    addConstraint(std::move(holders), countsDemands ? -Program::kUnbounded : 1, 1);
  }
}

/// A row for k would have a summand for every label in view. To keep the program sparse, a column counts the
/// labels that are shown, and each row gives the next count from the last by the few starts and ends between
/// them.
void Ilp::addLimitRows(const Plan &start) {
  const Problem &problem = mChoices->problem();
  const std::vector<Time> peaks = peakInstants(*mChoices);
  if (peaks.empty())
    return;
  const std::vector<std::pair<Time, EntryId>> events = eventsOf(*mChoices);
  const LoadProfile startLoad = loadOf(start);
  std::set<EntryId> present;
  std::set<EntryId> changed; // These have had an event since the last row.
  auto event = events.begin();
  int lastCounter = -1;
  Time lastPeak = 0;
  for (const Time peak : peaks) {
    for (; event != events.end() && event->first <= peak; ++event) {
      const EntryId entry = event->second;
      changed.insert(entry);
      if (mChoices->hull(entry).contains(peak))
        present.insert(entry);
      else
        present.erase(entry);
    }
    const int capacity = problem.rules.maxActive - problem.fixedLoad.at(peak);
    if (int(present.size()) <= capacity)
      continue;
    Sum shown;
    if (lastCounter < 0 || present.size() <= 2 * changed.size() + kFewLabels) {
      for (const EntryId entry : present)
        addShownAt(shown, entry, peak, 1);
    } else {
      shown.coefficients.push_back({.column = lastCounter, .factor = 1});
      for (const EntryId entry : changed) {
        addShownAt(shown, entry, peak, 1);
        addShownAt(shown, entry, lastPeak, -1);
      }
    }
    changed.clear();
    lastPeak = peak;
    if (present.size() <= kFewLabels) {
      lastCounter = -1;
      addAtMost(std::move(shown), capacity);
    } else {
      lastCounter =
          addColumn({.upper = double(capacity), .start = double(startLoad.at(peak)), .isInteger = 0});
      shown.coefficients.push_back({.column = lastCounter, .factor = -1});
      addConstraint(std::move(shown), 0, 0);
    }
  }
}

Plan Ilp::decode(const std::vector<char> &values) const {
  // Wherever a count rises, there is a start or an end at that variable's time.
  const auto timesIn = [&](Choices::Range range) {
    std::vector<Time> times;
    for (int variable = range.first; variable <= range.last; ++variable) {
      const std::size_t count =
          mColumnOf[variable] == kAlwaysOne ? 1 : std::size_t(values[mColumnOf[variable]]);
      times.resize(std::max(count, times.size()), mChoices->time(variable));
    }
    return times;
  };
  const Problem &problem = mChoices->problem();
  Plan plan(problem.visits.size());
  for (const EntryId entry : problem.entries.ids()) {
    const std::vector<Time> starts = timesIn(mChoices->starts(entry));
    const std::vector<Time> ends = timesIn(mChoices->ends(entry));
    for (std::size_t i = 0; i < std::min(starts.size(), ends.size()); ++i)
      plan[problem.visitOf(entry)].add({.entry = entry, .span = {starts[i], ends[i]}});
  }
  return plan;
}

} // namespace tl
