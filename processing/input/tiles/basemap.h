#pragma once

#include "processing/run/open_layers.h"

#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>

namespace tl {

/// Vector-tile layers as users give them. All of this is for the thread that owns the layers.

/// Returns null if the reference is not set.
QgsVectorTileLayer *openBasemap(const LayerReference &reference, const Run &run);

/// Opens layers to draw, among which may be the files and addresses of vector tiles.
QList<QgsMapLayer *> openLayersAndTiles(const LayerReference &reference, const Run &run);

/// The id of the open project's topmost visible basemap with labels; null if there is none.
QVariant likelyBasemap();

/// Those that are switched on. They count even while playback has muted them.
QList<QgsVectorTileBasicLabelingStyle> labelRulesOf(const QgsVectorTileLayer &layer);

/// Whether it is a vector-tile layer whose labels QGIS draws.
bool drawsTileLabels(const QgsMapLayer &layer);

/// Keeps QGIS from drawing its labels, in a way that is not stored with its style or its project.
void muteLabels(QgsVectorTileLayer &layer, bool isMuted);

/// A copy that draws its labels and no symbols; null if it draws no labels.
std::unique_ptr<QgsVectorTileLayer> onlyLabelsOf(const QgsVectorTileLayer &layer);

QString unplannedBasemapText(const QString &name);

/// Whom a layer's data asks to be credited to, as one line of plain text.
QString creditOf(const QgsMapLayer &layer);

} // namespace tl
