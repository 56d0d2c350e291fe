#pragma once

#include "core/events/keyframe_tree.h"
#include "core/events/label.h"
#include "core/model/instance.h"

namespace tl {

/// A stretch of a presence, with all the ground that its box can cover meanwhile.
struct Sweep {
  int label = 0;
  Span span;
  Envelope ground;
};

/// One sweep for each presence of a still label. A moving one gets several, so that each stays small.
inline std::vector<Sweep> sweepsOf(const KeyframeTree &tree, const std::vector<Label> &labels,
                                   const std::vector<Presence> &presences, double margin) {
  constexpr std::size_t kLegs = 8;
  std::vector<Sweep> sweeps;
  for (const Presence &presence : presences) {
    const Label &label = labels[presence.label];
    const std::vector<Fix> fixes = label.anchor.during(presence.span);
    for (std::size_t first = 0; first + 1 < fixes.size(); first += kLegs) {
      const std::size_t last = std::min(first + kLegs, fixes.size() - 1);
      const Span span{fixes[first].time, fixes[last].time};
      Envelope anchors;
      for (std::size_t i = first; i <= last; ++i)
        anchors.include(fixes[i].position);
      sweeps.push_back(
          {presence.label, span, anchors.grown(label.box.grown(margin).reach() * tree.maxPixelSize(span))});
    }
  }
  return sweeps;
}

} // namespace tl
