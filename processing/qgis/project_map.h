#pragma once

#include <qgsmapsettings.h>

class QgsProject;

namespace tl {

/// Returns what a project says about any map of it, such as its paths, its labeling engine and how a scale is
/// measured. The settings have no view and no layers. The project may be null.
std::shared_ptr<const QgsMapSettings> mapSettingsOf(QgsProject *project);

} // namespace tl
