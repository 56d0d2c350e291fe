#pragma once

#include "processing/input/source/lifetimes.h"
#include "processing/run/open_layers.h"

namespace tl {

/// Says what a run asks of the times of its layers.
struct FleetOptions {
  bool isTimeline = false;
  /// This says whether the camera is to follow moving points.
  bool isFollowed = false;
  QString trackId;
  TimeFields timeFields;
};

/// Opens the layers to label, like `openFeatureLayers`. A recording that is to move is replaced by a layer of
/// its fixes. Call this on the thread that owns the layers.
///
/// A recording can also be labeled as still lines or points, as the course of a race is. So it moves only if
/// the camera is to follow, or if the run asks for times and nothing else has any. A GPX file without
/// waypoints moves whenever the run asks for times, and a device's file always does.
std::vector<ChosenLayer> openLayersAndFleets(const LayerReference &reference, const FleetOptions &options,
                                             const Run &run);

} // namespace tl
