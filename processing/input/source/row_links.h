#pragma once

#include "core/run/control.h"
#include "processing/input/source/timed_rows.h"

namespace tl {

/// Finds for each row the one that it follows, and sets `previous` and `next`. Where the two meet, or nearly,
/// the earlier one is made to end just as the later one starts.
///
/// The rows are swept in the order of time. A row follows one that has ended and has no follower yet. It
/// takes, in this order, one with the same id, one with the same shape, one with the same text that it
/// overlaps, and one whose text differs only in its numbers and that it mostly covers.
void linkRows(TimedRows &table, const Control &control);

} // namespace tl
