#pragma once

#include "processing/run/open_layers.h"

#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>

namespace tl {

// These functions deal with vector-tile layers as users give them. Call them on the thread that owns the
// layers.

/// Returns null if the reference is not set.
QgsVectorTileLayer *openBasemap(const LayerReference &reference, const Run &run);

/// Opens layers to draw, among which may be the files and addresses of vector tiles.
QList<QgsMapLayer *> openLayersAndTiles(const LayerReference &reference, const Run &run);

/// Returns the id of the open project's topmost visible basemap with labels, or null if there is none.
QVariant likelyBasemap();

/// Returns the label rules that are switched on. They count even while playback has muted them.
QList<QgsVectorTileBasicLabelingStyle> labelRulesOf(const QgsVectorTileLayer &layer);

/// Returns whether this is a vector-tile layer whose labels QGIS draws.
bool drawsTileLabels(const QgsMapLayer &layer);

/// Keeps QGIS from drawing the layer's labels, in a way that is not stored with its style or its project.
void muteLabels(QgsVectorTileLayer &layer, bool isMuted);

/// Returns a copy of the layer that draws its labels and no symbols, or null if the layer draws no labels.
std::unique_ptr<QgsVectorTileLayer> onlyLabelsOf(const QgsVectorTileLayer &layer);

QString unplannedBasemapText(const QString &name);

/// Returns the credit that a layer's data asks for, as one line of plain text.
QString creditOf(const QgsMapLayer &layer);

} // namespace tl
