#pragma once

#include <qgslayoutitemmap.h>

namespace tl {

inline QRectF sceneRectOf(const QgsLayoutItem &item) {
  return item.mapRectToScene(item.rect());
}

/// Where a layout's map has another shape than the view, makes it and its page grow in one direction. The
/// other items keep their size. Returns a warning, or nothing.
QString takeShapeOfView(QgsLayoutItemMap &mapItem, QgsLayoutItem &paper, const QList<QgsLayoutItem *> &items,
                        QSizeF view, const QString &name);

} // namespace tl
