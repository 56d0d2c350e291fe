#pragma once

#include "core/events/keyframe_tree.h"

namespace tl {

/// Returns the factor on the weight of an area that fills this many square pixels of the frame. It rises
/// steadily from a quarter for a speck toward 2, so that three steps of priority still win over any size.
inline double weightOfVisibleArea(double squarePixels, const Box &frame) {
  constexpr double kLeast = 0.25;
  constexpr double kMost = 2;
  // An area whose side is this share of the frame's gets the factor halfway between the two.
  constexpr double kUsualSide = 0.13;
  const double side = std::sqrt(squarePixels / (frame.width * frame.height));
  return mix(kLeast, kMost, side / (side + kUsualSide));
}

/// Returns that factor for a whole area in square map units, at the film's middle zoom.
inline double weightOfWholeArea(double area, const KeyframeTree &tree) {
  return weightOfVisibleArea(area / (tree.root().minPixelSize * tree.root().maxPixelSize),
                             tree.camera().frame());
}

} // namespace tl
