#pragma once

#include "processing/run/file_parts.h"

#include <optional>

/// A mixed shape is a geometry collection, such as a KML placemark that has both a pin and an outline. QGIS
/// neither draws nor labels one, and takes a layer that starts with one for a table.
namespace tl {

enum class MixedShapeUse {
  /// A mixed shape gets one label: at its points if it has any, else on its lines, else on its areas.
  Label,
  /// All parts of a mixed shape count, as in a background or an obstacle.
  Whole
};

bool isMixedShape(const QgsGeometry &shape);
bool startsWithMixedShape(const QgsVectorLayer &layer);

/// Returns a mixed shape's parts of the highest dimension, which give it its size. Any other shape is
/// returned as it is.
QgsGeometry widestPartsOf(const QgsGeometry &shape);

/// Copies the mixed shapes of a file's layer into one memory layer for each kind of geometry. Call this on
/// the thread that owns the layer.
OwnedLayers layersOfMixedShapes(QgsVectorLayer &layer, const std::optional<QgsFeatureIds> &selection,
                                MixedShapeUse use);

} // namespace tl
