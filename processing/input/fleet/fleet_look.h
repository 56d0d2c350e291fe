#pragma once

#include "processing/input/fleet/recorded_tracks.h"
#include "processing/run/run.h"

namespace tl {

/// Gives a layer of fixes the labels and the scale range of the layer that its tracks were read from, and
/// that layer's symbols or colours as far as they tell the tracks apart. Any other track gets a colour of its
/// own, which differs from those of the `earlierTracks` of the film.
void styleFleetLayer(QgsVectorLayer &fixes, const RecordedTracks &recorded, int earlierTracks,
                     const Run &run);

} // namespace tl
