#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// Such a function returns a snapshot of features, which any thread may read.
using FeatureSourceMaker = std::function<std::unique_ptr<QgsAbstractFeatureSource>()>;

/// Returns a layer that QGIS can draw in another's stead. It has that layer's id, style and settings, and
/// takes its features, which have these `fields`, from `makeSource`. As they come from a data provider, they
/// serve every renderer, and QGIS's labels and masks too.
std::unique_ptr<QgsVectorLayer> standInLayerFor(const QgsVectorLayer &original, const QgsFields &fields,
                                                FeatureSourceMaker makeSource,
                                                const QgsCoordinateTransformContext &context);

/// Replaces `layer` with a stand-in that reads from it, and that then owns it. A null stand-in changes
/// nothing.
void putInFront(std::unique_ptr<QgsVectorLayer> standIn, std::unique_ptr<QgsVectorLayer> &layer);

} // namespace tl
