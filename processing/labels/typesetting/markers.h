#pragma once

#include "processing/labels/typesetting/ink.h"

#include <qgsmarkersymbol.h>
#include <qgsrulebasedrenderer.h>

/// These functions find the markers with which QGIS draws a point, and draw them as a sprite.
namespace tl {

/// Returns the symbols that a rule and those below it draw for a feature, at the context's scale.
QgsSymbolList symbolsDrawnBy(QgsRuleBasedRenderer::Rule &rule, const QgsFeature &feature,
                             QgsRenderContext &context);
/// Returns the symbols that a renderer draws for a feature. The renderer must have been started.
QgsSymbolList symbolsDrawnBy(QgsFeatureRenderer &renderer, const QgsFeature &feature,
                             QgsRenderContext &context);

/// Returns whether a marker has a data-defined rotation, which QGIS takes as a direction on the map.
bool turnsWithMap(const QgsMarkerSymbol &marker);

/// Draws markers over each other around the origin, with `scale` pixels of the image for one planned pixel.
/// Large markers get fewer, so that the image stays small, but never fewer than `leastScale`. The markers
/// must not have been started.
Sprite spriteOf(const QList<QgsMarkerSymbol *> &markers, const QgsFeature &feature, QgsRenderContext &context,
                double scale, double leastScale);

} // namespace tl
