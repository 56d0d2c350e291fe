#pragma once

#include "core/model/edit.h"

namespace tl {

/// Returns, for each edit, the others that it plainly cannot hold with, in rising order. Two edits contradict
/// each other plainly if one hides what the other shows, if they leave a label no place, or if they show two
/// labels in one room. Finding these needs no search, and takes time in proportion to the edits and their
/// labels' conflicts.
std::vector<std::vector<int>> plainContradictionsAmong(const std::vector<Edit> &edits,
                                                       const std::vector<EditEffect> &effects,
                                                       const Instance &instance, const Control &control);

} // namespace tl
