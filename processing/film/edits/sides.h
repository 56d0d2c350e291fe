#pragma once

#include "processing/film/edits/label_index.h"

namespace tl {

/// Returns those of a name's presences that a `Place` row leaves open. There are none if it has no such
/// place.
std::vector<int> placesAskedFor(const EditRow &row, const std::vector<int> &labels, const LabelIndex &index);

/// Where several things share a key, this returns the labels of the one that is nearest to the row's pointer.
std::vector<int> labelsPointedAt(const EditRow &row, const std::vector<int> &labels, const LabelIndex &index);

} // namespace tl
