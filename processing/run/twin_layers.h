#pragma once

#include <QVariant>

class QgsProject;

namespace tl {

/// Twins are layers of a project with one source, such as a copy with another style or scale range. QGIS's
/// dialog and its history name a layer by its source, which always leads to the same twin.
///
/// This gives each mention of such a source the id of another twin: first those in `likely`, then the visible
/// ones, each from the top down. The project may be null.
QVariantList withTwinsApart(QVariantList items, const QgsProject *project, const QStringList &likely = {});

} // namespace tl
