#pragma once

#include "processing/input/fleet/recorded_tracks.h"
#include "processing/run/run.h"

namespace tl {

/// A layer of fixes has these fields, beside those of the recording. The first has a track's key, the second
/// its name, and the third the time of the fix.
constexpr auto kTrackKeyField = "track_key";
constexpr auto kTrackNameField = "track_name";
constexpr auto kTrackTimeField = "track_time";

/// Returns a time-aware layer with a point for each fix of the named tracks. It stands in for their source,
/// and lasts as long as the run. The film has `earlierTracks` other tracks before these, whose colours are
/// taken.
QgsVectorLayer *fleetLayerOf(const RecordedTracks &recorded, int earlierTracks, const Run &run);

/// Returns whether `fleetLayerOf` has made the layer.
bool isFleetLayer(const QgsMapLayer &layer);

} // namespace tl
