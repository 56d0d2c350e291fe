#pragma once

#include "processing/qgis/qgis_versions.h"

/// QGIS opens a file as its first layer, and takes the kind of geometry from the first feature. These
/// functions open the rest. Call them on the thread that owns the layers.
namespace tl {

using OwnedLayers = std::vector<std::unique_ptr<QgsVectorLayer>>;

/// Returns the names of the file's other layers that have shapes. There are none if the layer's source names
/// a layer of the file.
QStringList otherLayersInFileOf(const QgsVectorLayer &layer);
/// Returns whether the layers of this layer's file are folders, which together are one map, as in KML.
bool isFolder(const QgsVectorLayer &layer);
/// Returns the name of the folder that the layer shows.
QString folderNameOf(const QgsVectorLayer &layer);
/// Opens the other folders of the layer's file, in their order. There are none if the layer's source names a
/// folder.
OwnedLayers otherFoldersOf(const QgsVectorLayer &first);

/// Returns which of points, lines and areas a layer holds beside its own kind of geometry.
QList<compat::GeometryType> otherKindsIn(const QgsVectorLayer &layer);
/// Opens one layer for each of `otherKindsIn` the layer, with its name, filter, display name and times.
OwnedLayers layersOfOtherKinds(QgsVectorLayer &layer);
/// Returns whether the layer's file lists geometry collections among the layer's kinds of geometry.
bool listsMixedShapes(const QgsVectorLayer &layer);

/// Returns the layer's CRS, or that of its file. QGIS gives none to a layer that starts with a geometry
/// collection.
QgsCoordinateReferenceSystem crsOfShapesIn(const QgsVectorLayer &layer);

/// Gives a layer the display name and the temporal settings of the layer that it is a part of.
void copyNameAndTimes(QgsVectorLayer &whole, QgsVectorLayer &part);

} // namespace tl
