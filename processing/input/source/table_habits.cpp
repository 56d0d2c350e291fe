#include "processing/input/source/table_habits.h"

namespace tl {
namespace {

bool holdsForMostRows(const TimedRows &table, const auto &condition) {
  return 2 * std::ranges::count_if(table.rows, condition) > std::ssize(table.rows);
}

std::span<const TimedRow> rowsStartingAt(double seconds, const TimedRows &table) {
  const auto startOf = [](const TimedRow &row) { return row.period.from; };
  return {std::ranges::lower_bound(table.rows, seconds, {}, startOf),
          std::ranges::upper_bound(table.rows, seconds, {}, startOf)};
}

/// Returns whether a row starts at this time that could be of the same thing, by its id or by where it lies.
bool isFollowedAt(double seconds, const TimedRow &row, const TimedRows &table) {
  const QgsRectangle reach = table.shapes->reachOf(row.shape);
  return std::ranges::any_of(rowsStartingAt(seconds, table), [&](const TimedRow &other) {
    return other.id == row.id &&
           (!row.id.isEmpty() || reach.intersects((*table.shapes)[other.shape].boundingBox()));
  });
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
  // So many rows tell a table's habit as well as all of them would.
  constexpr std::size_t kRowsAsked = 200;
  int asked = 0;
  int followedAtOnce = 0;
  int followedAfterUnit = 0;
  for (std::size_t index = 0; index < table.rows.size(); index += 1 + table.rows.size() / kRowsAsked) {
    const TimedRow &row = table.rows[index];
    ++asked;
    if (row.period.unitOfEnd == 0)
      continue;
    if (isFollowedAt(row.period.to, row, table))
      ++followedAtOnce;
    else if (isFollowedAt(row.period.to + row.period.unitOfEnd, row, table))
      ++followedAfterUnit;
  }
  if (followedAfterUnit <= followedAtOnce || 2 * followedAfterUnit < asked)
    return;
  for (TimedRow &row : table.rows) {
    if (row.period.from < row.period.to)
      row.period.to += std::exchange(row.period.unitOfEnd, 0);
  }
}

} // namespace tl
