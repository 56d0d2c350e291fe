#pragma once

#include "processing/video/timed/film_rows.h"

namespace tl {

/// Returns a layer that QGIS can draw in another's stead, and that draws only the `rows` of each frame. It
/// has that layer's id and style. All that does not draw, such as an aggregate in the style, still reads the
/// whole original.
///
/// Both layers must belong to one thread. A drawing waits until the rows are read.
std::unique_ptr<QgsVectorLayer> timedLayerFor(QgsVectorLayer &original, std::shared_ptr<const FilmRows> rows,
                                              const QgsCoordinateTransformContext &context);

} // namespace tl
