#pragma once

#include "processing/input/overlay/page.h"

#include <map>

namespace tl {

/// This describes what one picture of a film shows, apart from the camera's view.
struct FrameDescription {
  Time time = 0;
  /// The frame lasts this many milliseconds, which matters to the background's temporal filters.
  double length = kUsualFrame;
  /// The page is null for a film without a layout.
  std::shared_ptr<const Page> page = {};
  /// This is the opacity of each background layer that has a scale range. The pointers serve only as keys.
  std::map<const QgsMapLayer *, double> fades = {};
  /// These are the pixel sizes shortly before and after the frame, as multiples of its own.
  std::vector<double> zooms = {};
  /// Frames in a row whose background layers look the same have the same number here.
  qint64 ground = 0;
  /// This is true if the frame before had the same `ground`.
  bool repeatsGround = false;
};

} // namespace tl
