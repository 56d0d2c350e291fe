#include "processing/input/source/last_rows.h"

#include <qgsspatialindex.h>

#include <map>

namespace tl {
namespace {

/// A table has a row for every period if at least this share of the rows that follow another skip none.
constexpr double kLeastUnskipped = 0.9;
/// An area is over when others cover this share of it. It may well lose less than that, and go on.
constexpr double kMostlyCovered = 2.0 / 3;

bool isOpenLastRow(const TimedRows &table, const TimedRow &row) {
  return row.next < 0 && table.lastsUntilNext(row) && std::isinf(row.period.to);
}

} // namespace

std::optional<double> endThingsWithTheirPeriods(TimedRows &table) {
  std::vector<double> starts;
  for (const TimedRow &row : table.rows) {
    if (std::isfinite(row.period.from) && (starts.empty() || starts.back() != row.period.from))
      starts.push_back(row.period.from);
  }
  const auto startAfter = [&](const TimedRow &row) {
    const auto next = std::ranges::upper_bound(starts, row.period.from);
    return next == starts.end() ? HUGE_VAL : *next;
  };
  double followed = 0;
  double unskipped = 0;
  for (const TimedRow &row : table.rows) {
    if (row.next >= 0 && table.lastsUntilNext(row)) {
      ++followed;
      unskipped += table.rows[row.next].period.from == startAfter(row) ? 1 : 0;
    }
  }
  // A table of borders has a row only for each change, so that few of its rows start at one time.
  const auto lastPeriod = std::ranges::count(table.rows, starts.empty() ? NAN : starts.back(),
                                             [](const TimedRow &row) { return row.period.from; });
  const double things = double(table.rows.size()) - followed;
  if (starts.size() < 2 || followed < things || unskipped < kLeastUnskipped * followed ||
      2 * double(lastPeriod) < things)
    return std::nullopt;
  for (TimedRow &row : table.rows) {
    if (isOpenLastRow(table, row) && row.previous >= 0)
      row.period.to = startAfter(row);
  }
  double shortest = HUGE_VAL;
  for (std::size_t i = 1; i < starts.size(); ++i)
    shortest = std::min(shortest, starts[i] - starts[i - 1]);
  return starts.back() + shortest;
}

void endCoveredAreas(TimedRows &table, const Control &control) {
  DistinctShapes &shapes = *table.shapes;
  const auto isArea = [&](const TimedRow &row) {
    return shapes[row.shape].type() == compat::kPolygonGeometry;
  };
  // A row that only repeats its thing's shape takes no land, as a province's does not from its country.
  QgsSpatialIndex newShapes;
  for (int index = 0; index < std::ssize(table.rows); ++index) {
    const TimedRow &row = table.rows[index];
    if (isArea(row) && (row.previous < 0 || table.rows[row.previous].shape != row.shape))
      newShapes.addFeature(index, shapes[row.shape].boundingBox());
  }
  for (TimedRow &row : table.rows) {
    if (!isOpenLastRow(table, row) || !isArea(row))
      continue;
    control.throwIfCancelled();
    std::map<double, std::vector<int>> laterShapes;
    for (const QgsFeatureId index : newShapes.intersects(shapes[row.shape].boundingBox())) {
      if (const TimedRow &other = table.rows[index]; other.period.from > row.period.from)
        laterShapes[other.period.from].push_back(other.shape);
    }
    for (const auto &[start, others] : laterShapes) {
      double covered = 0;
      for (const int other : others)
        covered += shapes.commonSizeOf(row.shape, other);
      if (covered > kMostlyCovered * shapes.sizeOf(row.shape)) {
        row.period.to = start;
        break;
      }
    }
  }
}

} // namespace tl
