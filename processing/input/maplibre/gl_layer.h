#pragma once

#include "processing/input/maplibre/sprite_sheet.h"
#include "processing/input/maplibre/style_losses.h"

#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilebasicrenderer.h>

namespace tl {

/// These are the rules of QGIS that layers of a MapLibre style become.
struct GlRules {
  QList<QgsVectorTileBasicRendererStyle> symbols;
  QList<QgsVectorTileBasicLabelingStyle> labels;
};

/// Has QGIS convert one layer of a style, and makes up for what the running version would lose of it.
/// `lastLevel` is the finest level of the layer's tiles.
GlRules rulesOfGlLayer(QVariantMap layer, const SpriteSheet &sprites, int lastLevel, StyleLosses &losses);

} // namespace tl
