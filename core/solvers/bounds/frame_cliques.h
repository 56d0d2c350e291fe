#pragma once

#include "core/run/random.h"
#include "core/solvers/bounds/frames.h"

namespace tl {

/// Entries of which at most one is shown in each of some frames: they overlap, or are places of one label.
struct FrameClique {
  std::vector<int> entries; ///< Rising.
  Frames::Range frames;
};

/// Cliques that a fractional plan breaks, with seeds in these frames. `shown` has a value for each cell.
std::vector<FrameClique> brokenCliques(const Frames &frames, Frames::Range range,
                                       std::span<const float> shown, Random random, const Deadline &deadline);

} // namespace tl
