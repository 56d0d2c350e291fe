#pragma once

#include "processing/film/edits/label_index.h"

namespace tl {

/// Those of a name's presences that a `Place` row leaves open. Empty if it has no such place.
std::vector<int> placesAskedFor(const EditRow &row, const std::vector<int> &labels, const LabelIndex &index);

/// Of a key that several things share, the labels of the one that is nearest to the row's pointer.
std::vector<int> labelsPointedAt(const EditRow &row, const std::vector<int> &labels, const LabelIndex &index);

} // namespace tl
