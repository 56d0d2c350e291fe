#pragma once

#include "processing/film/edits/edits_and_previous.h"
#include "processing/labels/measure/leader_places.h"

namespace tl {

/// Returns what the floating names of a film have to respect. `safeArea` is a share of each side's length,
/// and `earlier` must outlive the result.
FloatingOptions floatingOptionsOf(const Camera &camera, const Surroundings &surroundings, double safeArea,
                                  const EditsAndPrevious &earlier);

/// Returns a sentence about the names that were to float but do not, or nothing if all do.
QString noteOnNamesThatDoNotFloat(const MeasuredScene &measured);

} // namespace tl
