#pragma once

#include "processing/input/maplibre/published_file.h"
#include "processing/run/run.h"

#include <qgsvectortilelayer.h>

namespace tl {

bool isGlStyle(const QVariantMap &json);
bool isTileJson(const QVariantMap &json);

/// Returns the layers that draw a MapLibre style, the topmost first. The layers of a style that follow each
/// other and have one source become one layer of QGIS. A TileJSON is drawn in a plain style.
std::vector<std::unique_ptr<QgsMapLayer>> layersOfPublished(const PublishedFile &file, const Run &run);

/// Gives tiles that are open already the look of a MapLibre style, whatever sources that names.
void loadGlStyle(QgsVectorTileLayer &layer, const QUrl &style, const Run &run);

} // namespace tl
