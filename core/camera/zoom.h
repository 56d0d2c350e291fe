#pragma once

#include "core/camera/camera.h"
#include "core/model/span_set.h"

namespace tl {

/// From this time on, the speed calls for this pixel size.
struct ZoomWish {
  Time from = 0;
  double pixelSize = 0;
};

/// Sets the pixel sizes. They change linearly, only within `straights`, and with a rest between changes. A
/// wish that lasts only moments, or differs by less than the ratio `threshold`, is passed over.
std::vector<Keyframe> applyZoom(const std::vector<Keyframe> &keyframes, const SpanSet &straights,
                                const std::vector<ZoomWish> &wishes, double threshold);

} // namespace tl
