#pragma once

#include "core/camera/journey.h"
#include "core/camera/time_lapse.h"
#include "core/camera/trace.h"

namespace tl {

/// Returns what the traveller's instruments read along a trace: the distance, the speed and the altitude, but
/// not the position. `seconds` has the real time at which the camera passes each point.
///
/// The speed of a recording is averaged over a short window, so that it can be read in the film. A speed that
/// was set for each leg changes at once.
Journey readingsAlong(const Trace &trace, bool isRecorded, const std::vector<double> &seconds,
                      TimeLapse timeLapse);

} // namespace tl
