#pragma once

#include "core/model/span.h"

#include <qgsvectorlayer.h>

/// A label's mask cuts the symbols of other layers, which only QGIS's renderer can do.
namespace tl {

bool hasMasks(const QgsVectorLayer &layer);

/// Leaves nothing of an activity layer's labels but their masks, which fade like them, and the room that
/// they take.
void keepOnlyMasks(QgsVectorLayer &activities, double fade, Span period);

/// Makes a layer's masks cut the copies of the layers that they name. Masks name those by id, and a copy has
/// another. `ids` maps the old ids to the new.
void redirectMasks(QgsVectorLayer &layer, const QHash<QString, QString> &ids);

} // namespace tl
