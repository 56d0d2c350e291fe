#pragma once

#include "core/scene/footprint.h"

namespace tl {

/// A leader takes no room within this many pixels of its anchor, where the point's symbol is. So two points
/// on one spot can both have one.
constexpr double kGapOfLeader = 4;

/// Returns the point of a box that is nearest to the origin, at which a leader from there ends.
inline Point endOfLeader(const Box &box) {
  return {std::clamp(0.0, box.left, box.right()), std::clamp(0.0, box.bottom, box.top())};
}

/// This describes the places that a still label may take at the end of a leader. Lengths are in pixels.
struct FarPlaces {
  Point size; ///< This is the size of the label's box, with its padding.
  /// The label's own places lie this far from the anchor, so the far ones lie further.
  double nearDistance = 0;
  double longestLeader = 0;
  /// This box holds a symbol that comes and goes with the label.
  std::optional<Box> symbol = {};
  int firstNumber = 0;
};

/// Returns a footprint with the anchor, the times and the weight of `own`, whose places lie in rings further
/// off. Each has a leader, and a nearer one is worth more. Returns nothing if the longest leader reaches no
/// further than the label's own places.
std::optional<Footprint> withFarPlaces(Footprint own, const FarPlaces &request);

} // namespace tl
