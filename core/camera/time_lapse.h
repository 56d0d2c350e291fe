#pragma once

#include "core/model/span.h"

namespace tl {

/// Converts the real time of a trip into the time of its film.
struct TimeLapse {
  double rate = 1; ///< So many real seconds pass in one second of the film.

  Time filmTimeOf(double realSeconds) const { return fromSeconds(realSeconds / rate); }
};

} // namespace tl
