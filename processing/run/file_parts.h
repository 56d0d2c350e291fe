#pragma once

#include "processing/qgis/qgis_versions.h"

/// QGIS opens a file as its first layer, and takes the kind of geometry from the first feature. This opens
/// the rest, on the thread that owns the layers.
namespace tl {

using OwnedLayers = std::vector<std::unique_ptr<QgsVectorLayer>>;

/// The names of the file's other layers that have shapes, if the layer's source is a path that names none.
QStringList otherLayersInFileOf(const QgsVectorLayer &layer);
/// Whether the layers of its file are folders, which together are one map, as in KML.
bool isFolder(const QgsVectorLayer &layer);
/// Returns the name of the folder that the layer shows.
QString folderNameOf(const QgsVectorLayer &layer);
/// The other folders of its file, in their order, unless its source names one.
OwnedLayers otherFoldersOf(const QgsVectorLayer &first);

/// Which of points, lines and areas a layer holds beside its own kind of geometry.
QList<compat::GeometryType> otherKindsIn(const QgsVectorLayer &layer);
/// One layer for each of those kinds, with this one's name, filter, display name and times.
OwnedLayers layersOfOtherKinds(QgsVectorLayer &layer);
/// Whether the layer's file lists geometry collections among the layer's kinds of geometry.
bool listsMixedShapes(const QgsVectorLayer &layer);

/// The layer's CRS. QGIS gives none to a layer that starts with a geometry collection, though its file has
/// one.
QgsCoordinateReferenceSystem crsOfShapesIn(const QgsVectorLayer &layer);

/// Gives a layer the display name and the temporal settings of the layer that it is a part of.
void copyNameAndTimes(QgsVectorLayer &whole, QgsVectorLayer &part);

} // namespace tl
