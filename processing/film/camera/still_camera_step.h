#pragma once

#include "processing/film/camera/view_options.h"
#include "processing/labels/measure/layer_measurer.h"
#include "processing/run/parameters.h"

#include <qgsreferencedgeometry.h>

namespace tl {

/// The options of a still view, and the step that turns them into a camera of two keyframes.
class StillCameraStep {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layers.
  StillCameraStep(const Run &run, const LayerMeasurers &layers);

  /// Where the options leave the extent or the times open, the layers' own are used.
  MapCamera run(const LayerMeasurers &layers, const Run &run, const Control &control) const;

private:
  QgsCoordinateReferenceSystem chooseCrs(const std::vector<QgsReferencedRectangle> &extents,
                                         const Run &run) const;

  QgsReferencedRectangle mExtent;
  ClockOptions mClock;
  Time mDuration;
  QSize mSize;
  QgsCoordinateReferenceSystem mCrs;
  bool mIsCrsGiven;
};

} // namespace tl
