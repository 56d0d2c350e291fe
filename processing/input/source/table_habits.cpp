#include "processing/input/source/table_habits.h"

namespace tl {
namespace {

bool holdsForMostRows(const TimedRows &table, const auto &condition) {
  return 2 * std::ranges::count_if(table.rows, condition) > std::ssize(table.rows);
}

std::ptrdiff_t countStartingAt(double seconds, const TimedRows &table) {
  const auto startOf = [](const TimedRow &row) { return row.period.from; };
  return std::ranges::upper_bound(table.rows, seconds, {}, startOf) -
         std::ranges::lower_bound(table.rows, seconds, {}, startOf);
}

} // namespace

bool hasRowsForPeriods(const TimedRows &table) {
  std::vector<double> lastStarts(table.shapes->size(), NAN);
  std::vector<int> startsOfShape(table.shapes->size());
  for (const TimedRow &row : table.rows)
    startsOfShape[row.shape] +=
        std::exchange(lastStarts[row.shape], row.period.from) != row.period.from ? 1 : 0;
  return holdsForMostRows(table, [&](const TimedRow &row) {
    // Two events often happen in one town. So a point must recur more often, or at the times of other points.
    const int starts = startsOfShape[row.shape];
    return starts > 2 || (starts == 2 &&
                          (!table.shapes->isPoint(row.shape) || countStartingAt(row.period.from, table) > 1));
  });
}

void includeLastUnits(TimedRows &table) {
  int followedAtOnce = 0;
  int followedAfterUnit = 0;
  for (const TimedRow &row : table.rows) {
    if (row.period.unitOfEnd == 0)
      continue;
    if (countStartingAt(row.period.to, table) > 0)
      ++followedAtOnce;
    else if (countStartingAt(row.period.to + row.period.unitOfEnd, table) > 0)
      ++followedAfterUnit;
  }
  if (followedAfterUnit <= followedAtOnce || 2 * std::size_t(followedAfterUnit) < table.rows.size())
    return;
  for (TimedRow &row : table.rows) {
    if (row.period.from < row.period.to)
      row.period.to += std::exchange(row.period.unitOfEnd, 0);
  }
}

} // namespace tl
