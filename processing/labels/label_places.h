#pragma once

#include "processing/labels/label_life.h"

namespace tl {

/// Where a label can lie: what its row tells the style, and the room that it takes there.
struct Place {
  Spot spot;
  Box box;
};

/// One place for each label of a feature. Where the settings leave a choice, a label makes room for the
/// feature's others.
std::vector<Place> placesOf(const std::vector<LabelLife> &lives, double padding);

/// How far from its anchor a label can reach, in pixels.
double reachOf(const LabelLife &life);

} // namespace tl
