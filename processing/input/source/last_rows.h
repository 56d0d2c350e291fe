#pragma once

#include "core/run/control.h"
#include "processing/input/source/timed_rows.h"

/// In a table without ends, a thing's last row has no next row that would end it. These functions tell from
/// the other rows when it is over. Call them after `linkRows`.
namespace tl {

/// If things have a row for every period of the table, each ends with the last period for which it has one.
/// Returns when the table's own last period ends, in Unix seconds, or nothing for any other table.
std::optional<double> endThingsWithTheirPeriods(TimedRows &table);

/// Ends each area when new or changed areas cover most of it, as when a country splits or is annexed.
void endCoveredAreas(TimedRows &table, const Control &control);

} // namespace tl
