#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/scene/scene.h"

namespace tl {

/// A stretch of a presence, with all the ground that its box can cover meanwhile.
struct Sweep {
  int footprint = 0;
  Span span;
  Envelope ground;
};

/// For each span in which a label is present at any place. The presences must be in the order of their
/// labels.
inline std::vector<Presence> staysOf(const std::vector<Presence> &presences) {
  std::vector<Presence> stays;
  for (auto first = presences.begin(); first != presences.end();) {
    const int footprint = first->label;
    std::vector<Span> spans;
    for (; first != presences.end() && first->label == footprint; ++first)
      spans.push_back(first->span);
    for (const Span span : merged(spans))
      stays.push_back({footprint, span});
  }
  return stays;
}

/// One sweep for each stay of a still label. A moving one gets several, so that each stays small.
inline std::vector<Sweep> sweepsOf(const KeyframeTree &tree, const std::vector<Footprint> &footprints,
                                   const std::vector<Presence> &presences, double margin) {
  constexpr std::size_t kLegs = 8; // More make fewer sweeps, each of which meets more.
  std::vector<Sweep> sweeps;
  for (const Presence &presence : staysOf(presences)) {
    const Footprint &footprint = footprints[presence.label];
    const std::vector<Fix> fixes = footprint.anchor.during(presence.span);
    for (std::size_t first = 0; first + 1 < fixes.size(); first += kLegs) {
      const std::size_t last = std::min(first + kLegs, fixes.size() - 1);
      const Span span{fixes[first].time, fixes[last].time};
      Envelope anchors;
      for (std::size_t i = first; i <= last; ++i)
        anchors.include(fixes[i].position);
      sweeps.push_back({presence.label, span,
                        anchors.grown(footprint.hull().grown(margin).reach() * tree.maxPixelSize(span))});
    }
  }
  return sweeps;
}

} // namespace tl
