#pragma once

#include "processing/input/maplibre/published_file.h"
#include "processing/run/run.h"

namespace tl {

/// Returns a MapLibre style for the tiles of a TileJSON, which has no look of its own. Vector tiles get pale
/// areas, grey lines and their names.
QVariantMap plainStyleFor(const PublishedFile &tileJson, const Run &run);

} // namespace tl
