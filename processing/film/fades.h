#pragma once

#include "core/camera/camera.h"
#include "core/model/schedule.h"
#include "processing/film/model/planned_label.h"

namespace tl {

/// This counts what a viewer sees fade. A label that slides through the edge, or that is there when the film
/// starts or ends, does not fade.
struct Fades {
  /// A label comes or goes in the picture.
  int changes = 0;
  /// A label turns into the look of another scale rule.
  int newLooks = 0;
};

Fades fadesOf(const PlannedLabels &shown, const Camera &camera);
/// With no camera, a presence counts as sliding in or out unless it is known to earn at its very end.
Fades fadesOf(const Instance &instance, const Showings &showings);

} // namespace tl
