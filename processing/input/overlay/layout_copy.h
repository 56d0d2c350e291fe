#pragma once

#include <qgslayoutitemmap.h>
#include <qgsprintlayout.h>

namespace tl {

/// Returns a copy of a layout. Unlike QGIS's clone, it keeps the size of a map that has no extent yet.
std::unique_ptr<QgsPrintLayout> copyOf(const QgsPrintLayout &original);

/// Makes a map of such a copy draw just these layers, in the styles that it gives them now.
void lockLayers(QgsLayoutItemMap &map, const QList<QgsMapLayer *> &layers);

} // namespace tl
