#pragma once

#include "processing/animation/clock.h"

#include <qgsrange.h>

namespace tl {

/// Returns the clock's range in a frame that lasts `length` milliseconds. QGIS draws all that overlaps this
/// range, so it ends early where the clock speeds up. The last frame of a wait would else show the years
/// that follow it.
QgsDateTimeRange rangeOfFrame(const Clock &clock, Time time, double length);

} // namespace tl
