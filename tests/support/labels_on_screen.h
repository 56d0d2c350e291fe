#pragma once

#include "processing/film/model/planned_label.h"
#include "tests/support/leader_figures.h"

namespace tl::test {

/// Returns where the level labels are that are shown at a time. Their anchors must be in the camera's CRS.
inline std::vector<LabelOnScreen> labelsOnScreen(const PlannedLabels &shown, const Camera &camera,
                                                 Time time) {
  std::vector<LabelOnScreen> labels;
  for (const PlannedLabel &label : shown) {
    const Point anchor = camera.at(double(time)).toScreen(label.anchor.at(time));
    if (label.span.contains(time))
      labels.push_back(
          {.anchor = anchor, .box = label.lookAt(time).box.moved(anchor + label.offsetAt(time))});
  }
  return labels;
}

} // namespace tl::test
