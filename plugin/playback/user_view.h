#pragma once

#include "processing/animation/likely_layers.h"
#include "processing/qgis/qgis_versions.h"
#include <qgsmapcanvas.h>
#include <qgstemporalnavigationobject.h>

namespace tl {

QgsTemporalNavigationObject *navigationOf(const QgsMapCanvas &canvas);

/// Sets the Temporal Controller and the project's copy of its settings.
void setTimeSettings(const QgsMapCanvas &canvas, const QgsDateTimeRange &range, const QgsInterval &step,
                     double fps, compat::NavigationMode mode);

/// The view and the settings that following a camera replaces. They are kept in the project, so that they can
/// be put back after it is reopened too.
namespace userView {

bool isStored();
void store(const QgsMapCanvas &canvas);
/// Switches a layer's own labels off until `restore`.
void hideLabelsOf(QgsMapLayer &layer);
bool hidesLabelsOf(const QgsMapLayer &layer);
void restoreLabels();
void restore(QgsMapCanvas &canvas);

} // namespace userView

} // namespace tl
