#pragma once

#include "processing/output/writing/layer_content.h"

namespace tl {

/// Fits a layer of labels to a format whose cells are too short for the columns `looks` and `offsets`. Their
/// texts go into the style that is stored beside the file, as variables of the layer, and each row gets a
/// hash of its text, which no other run's style can mistake. The style also has a virtual field of each name
/// that puts the two together again, so nothing else needs to know of this.
LayerContent withLooksInStyle(const LayerContent &content);

} // namespace tl
