#pragma once

#include "core/run/control.h"
#include "processing/input/source/timed_rows.h"

/// These functions tell from the other rows of a table how a thing ends. Where the table has no ends, nothing
/// else would end a thing's last row. Call them after `linkRows`.
namespace tl {

/// This describes a table in which the things have a row for nearly every period.
struct Periods {
  /// The last period ends at these Unix seconds.
  double end = 0;
  /// These rows last for more than one period, since their things have no row for the next.
  std::vector<QgsFeatureId> rowsBeforeGaps;
};

/// If things have a row for every period of the table, each that has several ends with the last period for
/// which it has one. Returns nothing for any other table.
std::optional<Periods> endThingsWithTheirPeriods(TimedRows &table);

/// Ends each area when it splits, or when others take its land.
void endCoveredAreas(TimedRows &table, const Control &control);

/// Sets `hasSuccessor` for each area that ends as another starts on its land.
void markAreasWithSuccessors(TimedRows &table, const Control &control);

} // namespace tl
