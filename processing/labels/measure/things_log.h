#pragma once

#include "processing/input/source/things.h"

namespace tl {

/// Tells the user what the rows of a layer were taken for, and warns of rows that look like mistakes.
void logThings(const Things &things, VectorSource &source, const ThingOptions &options, const Run &run);

} // namespace tl
