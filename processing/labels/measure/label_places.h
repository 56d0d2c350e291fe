#pragma once

#include "processing/labels/measure/label_life.h"

namespace tl {

/// Where a label can lie: what its row tells the style, and the room that it takes there.
struct SpotAndBox {
  Spot spot;
  Box box;
  bool isMinor = false; ///< As in Place.
};

/// The places of each label of a feature, the most preferred first. Without `withPlaces` each has one, and
/// where the settings leave a choice, it makes room for the feature's others.
std::vector<std::vector<SpotAndBox>> placesOf(const std::vector<LabelLife> &lives, double padding,
                                              bool withPlaces);

/// How far from its anchor a label can reach, in pixels.
double reachOf(const LabelLife &life);

} // namespace tl
