#pragma once

#include "processing/input/tiles/open_basemap.h"

#include <qgsvectortilebasiclabeling.h>
#include <qgsvectortilelayer.h>

namespace tl {

// These functions deal with the labels, icons and credits of vector-tile layers. Call them on the thread that
// owns the layers.

/// Returns the id of the open project's topmost visible basemap with labels, or null if there is none.
QVariant likelyBasemap();

/// Returns the label rules that are switched on. They count even while playback has muted them.
QList<QgsVectorTileBasicLabelingStyle> labelRulesOf(const QgsVectorTileLayer &layer);

/// Returns the marker that the layer draws at the points which a label rule names, or null if it has none.
std::unique_ptr<QgsSymbol> iconOf(const QgsVectorTileBasicLabelingStyle &rule,
                                  const QgsVectorTileLayer &layer);

/// Takes those markers out of a copy of a layer, for a film in which they come and go with their labels.
void removeIconsOfLabels(QgsVectorTileLayer &copy, const QgsVectorTileLayer &original);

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
