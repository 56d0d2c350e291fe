#pragma once

#include "processing/labels/measure/layer_measurer.h"

namespace tl {

/// Each subclass is one way to get a film's camera. It is made on the thread that owns the layers, and does
/// its work on any.
class CameraSource {
public:
  CameraSource() = default;
  CameraSource(const CameraSource &) = delete;
  CameraSource &operator=(const CameraSource &) = delete;
  virtual ~CameraSource() = default;

  /// Makes the camera, which may take what its request leaves open from the layers that are labeled. The time
  /// spent, less that for reading, is added to `buildSeconds`.
  virtual MapCamera make(const LayerMeasurers &layers, const Run &run, const Control &control,
                         double &buildSeconds) = 0;
};

} // namespace tl
