#include "processing/video/shown_look.h"

#include "processing/animation/map_camera.h"

namespace tl {

std::vector<ShownLook> shownLooksOf(const PlannedLabels &showings) {
  std::vector<ShownLook> all;
  for (const PlannedLabel &showing : showings) {
    all.push_back({.showing = &showing, .look = &showing.firstLook()});
    for (const LabelLook &look : std::span(showing.looks).subspan(1)) {
      ShownLook &before = all.back();
      // Two shapes of one text lie so close that a cross-fade would blur it.
      const Time fade = before.look->rule != look.rule ? kHalfHandover : 0;
      before.holds.end = look.from;
      before.mayBeSeen.end = look.from + fade;
      ShownLook next{.showing = &showing, .look = &look};
      next.holds.start = look.from;
      next.mayBeSeen.start = look.from - fade;
      all.push_back(next);
    }
  }
  return all;
}

} // namespace tl
