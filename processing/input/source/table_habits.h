#pragma once

#include "processing/input/source/timed_rows.h"

/// One row does not tell what its times mean. These functions find that out from the whole table.
namespace tl {

/// Returns whether the table has a row for each region and period, and is no list of events.
bool hasRowsForPeriods(const TimedRows &table);

/// If most rows end a day, a month or a year before another starts at their place, people have written the
/// last one that each row holds. This then makes all rows last through that, the table's last rows too.
void includeLastUnits(TimedRows &table);

} // namespace tl
