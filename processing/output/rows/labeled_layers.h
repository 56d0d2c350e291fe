#pragma once

#include "processing/film/model/planned_label.h"

namespace tl {

/// The layers whose features an activity layer labels. `among` should hold the whole project, so that a twin
/// of such a layer is not taken for it.
QList<QgsMapLayer *> labeledLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                     const QList<QgsMapLayer *> &among);
/// Returns the source layers whose symbols the activities draw, and which so must not draw their own.
QList<QgsMapLayer *> layersWithCarriedSymbols(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                              const QList<QgsMapLayer *> &among);

} // namespace tl
