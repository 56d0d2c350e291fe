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

/// These functions store and restore the view and the settings that following a camera replaces. Those are
/// kept in the project, so that they can be put back even after it is reopened.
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
