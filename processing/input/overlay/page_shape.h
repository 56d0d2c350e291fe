#pragma once

#include <qgslayoutitemmap.h>

namespace tl {

inline QRectF sceneRectOf(const QgsLayoutItem &item) {
  return item.mapRectToScene(item.rect());
}

/// If a layout's map has another shape than the view, this makes it and its page grow in one direction. The
/// other items keep their size. Returns a warning if it did so, and else an empty text.
QString takeShapeOfView(QgsLayoutItemMap &mapItem, QgsLayoutItem &paper, const QList<QgsLayoutItem *> &items,
                        QSizeF view, const QString &name);

} // namespace tl
