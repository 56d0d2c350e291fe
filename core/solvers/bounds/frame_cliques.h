#pragma once

#include "core/run/random.h"
#include "core/solvers/bounds/frame_courses.h"

namespace tl {

/// Lanes of which at most one is shown at any instant of some frames: they overlap, or are one label's.
struct FrameClique {
  /// The lanes of one line.
  struct Member {
    int visit = 0;
    std::uint16_t block = 0;
    std::uint8_t lanes = 0; ///< A bit for each.
  };

  std::vector<Member> members;
  Frames::Range frames;
};

/// A clique has one price for all its frames, which fits the less the more they are.
constexpr int kMostFramesOfClique = 6;

/// Cliques that a fractional plan breaks, and that start in these frames. Only a random part of them is
/// looked for.
std::vector<FrameClique> brokenCliques(const Frames &frames, Frames::Range range,
                                       std::span<const FrameLine> lines, Random random,
                                       const Deadline &deadline);

} // namespace tl
