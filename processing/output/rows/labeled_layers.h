#pragma once

#include "processing/film/model/planned_label.h"
#include "processing/input/source/timed_source.h"

namespace tl {

/// The layers whose features an activity layer labels. `among` should hold the whole project, so that a twin
/// of such a layer is not taken for it.
QList<QgsMapLayer *> labeledLayersOf(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                     const QList<QgsMapLayer *> &among);
/// Returns the source layers whose symbols the activities draw, and which so must not draw their own.
QList<QgsMapLayer *> layersWithCarriedSymbols(const QgsVectorLayer &activities, const PlannedLabels &labels,
                                              const QList<QgsMapLayer *> &among);
/// Returns the source layers that are drawn by the times of the plan.
std::map<QgsVectorLayer *, TimedSource> timedLayersOf(const QgsVectorLayer &activities,
                                                      const PlannedLabels &labels,
                                                      const QList<QgsMapLayer *> &among);

} // namespace tl
