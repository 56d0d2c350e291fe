#pragma once

#include <qgspallabeling.h>

namespace tl {

/// This says how much larger the planned labels are than their layer has them.
struct TextScale {
  double factor = 1;
  /// A text that would still be smaller than this many pixels grows to that size.
  double leastPixels = 0;
};

/// Scales a rule's text together with its halo, mask, background, shadow and offset. Its distance from the
/// point stays, since that is there to clear a symbol, which keeps its size.
void scaleText(QgsPalLayerSettings &settings, TextScale scale);

} // namespace tl
