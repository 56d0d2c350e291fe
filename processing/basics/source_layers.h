#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// Knows a source layer again after it is renamed.
QString sourceKeyOf(const QgsMapLayer &layer);
/// Knows it again in the same project, whatever else changes.
QString sourceIdOf(const QgsMapLayer &layer);

/// The layers whose features an activity layer labels. `among` should hold the whole project, so that a twin
/// of such a layer is not taken for it.
QList<QgsVectorLayer *> sourceLayersOf(const QgsVectorLayer &activities, const QList<QgsMapLayer *> &among);

} // namespace tl
