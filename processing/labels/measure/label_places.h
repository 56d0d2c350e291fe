#pragma once

#include "processing/labels/measure/label_life.h"
#include "processing/labels/measure/measured_scene.h"

namespace tl {

/// This is one place where a label can lie. The spot is what its row tells the style, and the box is the room
/// that it takes there.
struct SpotAndBox {
  Spot spot;
  Box box;
  /// A minor place is offered only if the scene is not too crowded.
  bool isMinor = false;
};

/// Returns the places of each label of a feature, the most preferred first. Without `withPlaces` each label
/// has one place, which makes room for the feature's other labels if the settings leave a choice.
std::vector<std::vector<SpotAndBox>> placesOf(const std::vector<LabelLife> &lives, double padding,
                                              bool withPlaces);

/// Returns what lies in the places of a label that may come with a symbol.
RoomParts partsOf(const LabelLife &life, const std::vector<SpotAndBox> &places, double padding);

/// Returns how far from its anchor a label can reach, in pixels.
double reachOf(const LabelLife &life);

/// Moves the places that lie around a point outward, until they are clear of a marker on that point.
void stepBackFrom(const Box &marker, const LabelLife &life, double padding, std::vector<SpotAndBox> &places);

/// Returns the spots to the right of an anchor, to its left, above it and below it, so many pixels away.
std::array<Spot, 4> spotsBeside(double pixels);

} // namespace tl
