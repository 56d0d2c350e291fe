#pragma once

#include "processing/run/open_layers.h"

/// These functions open basemaps as users give them. Call them on the thread that owns the layers.
namespace tl {

/// A layer that draws a part of a style or a TileJSON has that file's address in this custom property.
constexpr auto kPublishedAt = "temporal_labeling/published_at";

/// Returns the layers that draw the basemap, the topmost first. At least one has vector tiles, unless the
/// reference is not set.
QList<QgsMapLayer *> openBasemap(const LayerReference &reference, const Run &run);

/// Opens layers to draw, among which may be the files and addresses of vector tiles and of styles.
QList<QgsMapLayer *> openLayersAndTiles(const LayerReference &reference, const Run &run);

} // namespace tl
