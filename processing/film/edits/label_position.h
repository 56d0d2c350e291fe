#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// Where a label lies at one of its places.
struct LabelPosition {
  Point anchor;
  /// Its middle in pixels from the anchor: on the screen, or for a turning label on a map that is not turned.
  Point centre;
  /// For a level label this is its centre in half sizes of its box. For a turning one, y says on which side
  /// of its line it lies.
  Point direction;
  bool turns = false;

  static LabelPosition of(const PlannedLabel &label, Time time);
};

} // namespace tl
