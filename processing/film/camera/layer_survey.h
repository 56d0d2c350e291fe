#pragma once

#include "processing/labels/measure/layer_measurer.h"

#include <qgsreferencedgeometry.h>

namespace tl {

/// Says where and when the features of the layers are. Stray fixes do not count, since one of them would
/// stretch the view or the clock.
struct Survey {
  std::vector<QgsReferencedRectangle> extents;
  /// These are the earliest and the latest time, in Unix seconds. They are infinite if no feature has a time.
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  bool lastAppears = false; ///< The last thing to happen is that a feature comes to stay.
  /// An arrival is a time, in Unix seconds, at which a thing comes that the film must then show for a while.
  struct Arrival {
    double seconds = 0;
    Time needs = 0;
  };
  std::vector<Arrival> arrivals = {};

  /// Returns where an even clock has to end, if it starts at `start`, so that the last thing is seen and
  /// named.
  double endOfClock(double start, Time duration) const;
};

Survey survey(const LayerMeasurers &layers, const Run &run, const Control &control);

/// Returns the layers' extent in degrees that go on past 180, if that is much narrower than the long way
/// round.
std::optional<QgsReferencedRectangle> extentAcrossDateLine(const LayerMeasurers &layers, const Run &run,
                                                           const Control &control);

} // namespace tl
