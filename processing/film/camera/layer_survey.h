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
};

Survey survey(const LayerMeasurers &layers, const Run &run, const Control &control);

/// Returns the layers' extent in degrees that go on past 180, if that is much narrower than the long way
/// round.
std::optional<QgsReferencedRectangle> extentAcrossDateLine(const LayerMeasurers &layers, const Run &run,
                                                           const Control &control);

} // namespace tl
