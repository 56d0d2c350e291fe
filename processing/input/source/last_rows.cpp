#include "processing/input/source/last_rows.h"

#include <qgsspatialindex.h>

#include <map>

namespace tl {
namespace {

/// A table has a row for every period if at most this share of the rows that follow another skip one.
constexpr double kMostGaps = 0.1;
/// An area is over when others cover this share of it. It may well lose less than that, and go on.
constexpr double kMostlyCovered = 2.0 / 3;
/// A new area that covers more than this share of an earlier one is no part into which that has split.
constexpr double kLargestPart = 0.95;
/// A successor takes at least this share of an area's land. Less may be a sliver along a border.
constexpr double kLeastShareOfSuccessor = 0.1;

bool isOpenLastRow(const TimedRows &table, const TimedRow &row) {
  return row.next < 0 && table.lastsUntilNext(row) && std::isinf(row.period.to);
}

/// Returns the indices of the rows that bring an area or change one. A row that only repeats its thing's
/// shape takes no land, as a province's does not from its country.
QgsSpatialIndex newAreasOf(const TimedRows &table) {
  QgsSpatialIndex index;
  for (int number = 0; number < std::ssize(table.rows); ++number) {
    const TimedRow &row = table.rows[number];
    if (table.shapes->isArea(row.shape) && (row.previous < 0 || table.rows[row.previous].shape != row.shape))
      index.addFeature(number, table.shapes->reachOf(row.shape));
  }
  return index;
}

/// Returns whether areas that start at one time are the end of an earlier one.
bool isEndedBy(const std::vector<const TimedRow *> &later, const TimedRow &row, DistinctShapes &shapes) {
  // An area with one row and no id may be an event, or a town that a new county surrounds. So it ends only if
  // it splits, or if a neighbour grows over it.
  const bool mayBeEvent = row.previous < 0 && row.id.isEmpty();
  double covered = 0;
  for (const TimedRow *other : later) {
    const bool isNew = other->previous < 0;
    if (mayBeEvent && isNew && later.size() == 1)
      continue;
    const double common = shapes.commonSizeOf(row.shape, other->shape);
    const bool isPart = common > kMostlyCovered * shapes.sizeOf(other->shape) &&
                        common < kLargestPart * shapes.sizeOf(row.shape);
    covered += !mayBeEvent || !isNew || isPart ? common : 0;
  }
  return covered > kMostlyCovered * shapes.sizeOf(row.shape);
}

} // namespace

std::optional<Periods> endThingsWithTheirPeriods(TimedRows &table) {
  std::vector<double> starts;
  for (const TimedRow &row : table.rows) {
    if (std::isfinite(row.period.from) && (starts.empty() || starts.back() != row.period.from))
      starts.push_back(row.period.from);
  }
  const auto startAfter = [&](const TimedRow &row) {
    const auto next = std::ranges::upper_bound(starts, row.period.from);
    return next == starts.end() ? HUGE_VAL : *next;
  };
  Periods periods;
  std::ptrdiff_t followed = 0;
  std::ptrdiff_t inLastPeriod = 0;
  for (const TimedRow &row : table.rows) {
    inLastPeriod += std::isinf(startAfter(row)) ? 1 : 0;
    if (row.next < 0 || !table.lastsUntilNext(row))
      continue;
    ++followed;
    if (table.rows[row.next].period.from != startAfter(row))
      periods.rowsBeforeGaps.push_back(row.feature.id());
  }
  // A table of borders has a row only for each change, and so fails at least one of these tests.
  const std::ptrdiff_t things = std::ssize(table.rows) - followed;
  const bool haveThingsSeveralRows = followed >= things;
  const bool areGapsRare = double(periods.rowsBeforeGaps.size()) <= kMostGaps * double(followed);
  const bool reachMostThingsTheEnd = 2 * inLastPeriod >= things;
  if (starts.size() < 2 || !haveThingsSeveralRows || !areGapsRare || !reachMostThingsTheEnd)
    return std::nullopt;
  for (TimedRow &row : table.rows) {
    if (isOpenLastRow(table, row) && row.previous >= 0)
      row.period.to = startAfter(row);
  }
  double shortest = HUGE_VAL;
  for (std::size_t i = 1; i < starts.size(); ++i)
    shortest = std::min(shortest, starts[i] - starts[i - 1]);
  periods.end = starts.back() + shortest;
  return periods;
}

void endCoveredAreas(TimedRows &table, const Control &control) {
  const auto isOpenArea = [&](const TimedRow &row) {
    return isOpenLastRow(table, row) && table.shapes->isArea(row.shape);
  };
  if (std::ranges::none_of(table.rows, isOpenArea))
    return;
  const QgsSpatialIndex newAreas = newAreasOf(table);
  for (TimedRow &row : table.rows) {
    if (!isOpenArea(row))
      continue;
    control.throwIfCancelled();
    std::map<double, std::vector<const TimedRow *>> laterAreas;
    for (const QgsFeatureId index : newAreas.intersects(table.shapes->reachOf(row.shape))) {
      if (const TimedRow &other = table.rows[index]; other.period.from > row.period.from)
        laterAreas[other.period.from].push_back(&other);
    }
    const auto ending = std::ranges::find_if(
        laterAreas, [&](const auto &ofMoment) { return isEndedBy(ofMoment.second, row, *table.shapes); });
    if (ending != laterAreas.end())
      row.period.to = ending->first;
  }
}

void markAreasWithSuccessors(TimedRows &table, const Control &control) {
  const QgsSpatialIndex newAreas = newAreasOf(table);
  for (TimedRow &row : table.rows) {
    if (row.next >= 0 || !std::isfinite(row.period.to) || !table.shapes->isArea(row.shape))
      continue;
    control.throwIfCancelled();
    row.hasSuccessor =
        std::ranges::any_of(newAreas.intersects(table.shapes->reachOf(row.shape)), [&](QgsFeatureId index) {
          const TimedRow &other = table.rows[index];
          const double gap = other.period.from - row.period.to;
          return &other != &row && gap >= 0 && gap <= row.period.unitOfEnd &&
                 table.shapes->commonSizeOf(row.shape, other.shape) >
                     kLeastShareOfSuccessor * table.shapes->sizeOf(row.shape);
        });
  }
}

} // namespace tl
