#pragma once

class QgsVectorLayer;

namespace tl {

/// QGIS draws only what lies in a rectangle of the layer's CRS, which it finds from samples of the view. That
/// misses features when the view holds the date line, a pole or the edge of the map. This makes it consider
/// the whole layer in such views.
void drawWholeExtentAtEdges(QgsVectorLayer &layer);

} // namespace tl
