#pragma once

#include "processing/labels/measure/layer_measurer.h"

namespace tl {

struct CardOptions {
  TextScale textScale;
  double padding = 0;
  /// No card reaches within this share of each side's length from the edge.
  double safeArea = 0;
};

/// Adds a label for the card of each stop that has one. It is pinned during the hold, so that neither a rule
/// nor an obstacle can cut it short. Its places lie whole in the frame, and clear of the marker and the
/// screen's covers.
void measureCards(LabelCollector &collector, const CardOptions &options, const Surroundings &surroundings,
                  const Run &run, const Control &control);

} // namespace tl
