#pragma once

#include "core/events/keyframe_tree.h"

namespace tl {

/// Returns the factor on the weight of an area that fills this many square pixels of the frame. It rises
/// steadily from an eighth for a speck toward 8. With a gentler rise, a small area that is in view a little
/// longer would take the room of a large one.
inline double weightOfVisibleArea(double squarePixels, const Box &frame) {
  constexpr double kLeast = 0.125;
  constexpr double kMost = 8;
  // An area that fills this share of the frame gets the factor halfway between the two.
  constexpr double kHalfwayShare = 0.02;
  const double share = squarePixels / (frame.width * frame.height);
  return mix(kLeast, kMost, share / (share + kHalfwayShare));
}

/// Returns `weightOfVisibleArea` for a whole area in square map units, at the film's middle zoom.
inline double weightOfWholeArea(double area, const KeyframeTree &tree) {
  return weightOfVisibleArea(area / (tree.root().minPixelSize * tree.root().maxPixelSize),
                             tree.camera().frame());
}

} // namespace tl
