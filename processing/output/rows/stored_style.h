#pragma once

#include "processing/labels/style/layer_style.h"
#include "processing/labels/style/traveller_style.h"

namespace tl {

/// Returns the label style of presences or activities: the layer's own, or else the one stored with its data
/// or in `styleFile`. The layer may be null. Call this on the thread that owns it.
LabelStyle readLabelStyle(const QgsVectorLayer *layer, const QString &styleFile);

/// These do the same for the style of a camera.
TravellerStyle readTravellerStyle(const QgsVectorLayer *layer, const QString &styleFile);
TravellerStyle travellerStyleIn(const QByteArray &qml);

/// Fails if the rows lack a column that the style reads, with which they would be drawn wrong or not at all.
void checkStyleColumns(const LabelStyle &style, const QgsFields &fields, const QString &layerName);
/// Does the same for the layer's own style, if that is ours.
void checkStyleColumns(const QgsVectorLayer &layer);

} // namespace tl
