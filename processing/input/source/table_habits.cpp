#include "processing/input/source/table_habits.h"

namespace tl {
namespace {

bool holdsForMostRows(const TimedRows &table, const auto &condition) {
  return 2 * std::ranges::count_if(table.rows, condition) > std::ssize(table.rows);
}

std::span<const TimedRow> rowsStartingAt(double seconds, const TimedRows &table) {
  return std::ranges::equal_range(table.rows, seconds, {},
                                  [](const TimedRow &row) { return row.period.from; });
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
    return starts > 2 || (starts == 2 && (!table.shapes->isPoint(row.shape) ||
                                          rowsStartingAt(row.period.from, table).size() > 1));
  });
}

void includeLastUnits(TimedRows &table) {
  int followedAtOnce = 0;
  int followedAfterUnit = 0;
  for (const TimedRow &row : table.rows) {
    if (row.period.unitOfEnd == 0)
      continue;
    if (!rowsStartingAt(row.period.to, table).empty())
      ++followedAtOnce;
    else if (!rowsStartingAt(row.period.to + row.period.unitOfEnd, table).empty())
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
