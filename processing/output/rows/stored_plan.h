#pragma once

#include "processing/run/open_layers.h"

#include <qgsvectorlayer.h>

namespace tl {

/// Returns a layer of planned labels with its style: the layer itself, or one made from a spreadsheet's rows.
/// Call this on the thread that owns the layers.
std::shared_ptr<const QgsVectorLayer> readLabelsLayer(const LayerReference &reference, const Run &run);

} // namespace tl
