#pragma once

#include "core/camera/camera.h"
#include "core/model/span_set.h"

namespace tl {

/// From a time on, the traveller's speed calls for this pixel size.
struct ZoomTarget {
  Time from = 0;
  double pixelSize = 0;
};

/// Sets the pixel sizes of the keyframes, so that they follow the targets calmly. They change linearly, only
/// within `straights`, and with a rest between two changes. A target is passed over if it lasts only moments,
/// or differs from the one before by no more than `leastFactor`.
std::vector<Keyframe> applyZoom(const std::vector<Keyframe> &keyframes, const SpanSet &straights,
                                const std::vector<ZoomTarget> &targets, double leastFactor);

} // namespace tl
