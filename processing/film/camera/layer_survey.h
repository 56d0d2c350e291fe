#pragma once

#include "processing/labels/measure/layer_measurer.h"

#include <qgsreferencedgeometry.h>

namespace tl {

/// Where and when the features of the layers are, less stray fixes.
struct Survey {
  std::vector<QgsReferencedRectangle> extents;
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  bool lastAppears = false; ///< The last thing to happen is that a feature comes to stay.
};

Survey survey(const LayerMeasurers &layers, const Run &run, const Control &control);

/// Their extent in degrees that go on past 180, if that is much narrower than the long way round.
std::optional<QgsReferencedRectangle> extentAcrossDateLine(const LayerMeasurers &layers, const Run &run,
                                                           const Control &control);

} // namespace tl
