#pragma once

#include "processing/overlay/cover.h"

#include <QPainter>
#include <QPainterPath>

namespace tl {

/// All of a layout's frame but its map, as images that any thread may use.
struct Page {
  struct Stamp {
    QImage image;
    QPoint at;
    QPainter::CompositionMode mode = QPainter::CompositionMode_SourceOver;
  };

  QSize size;
  QPoint mapAt;
  QPainterPath mapShape; ///< Empty unless another item clips the map.
  bool mapHidesPaper = false;
  std::vector<Stamp> under;
  std::vector<Stamp> over;
  std::vector<Cover> covers;

  QImage around(QImage map) const {
    QImage frame = mapHidesPaper ? std::exchange(map, {}) : blankImage(size, 96);
    QPainter painter(&frame);
    const auto press = [&](const std::vector<Stamp> &stamps) {
      for (const Stamp &stamp : stamps) {
        painter.setCompositionMode(stamp.mode);
        painter.drawImage(stamp.at, stamp.image);
      }
      painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    };
    press(under);
    if (mapShape.isEmpty()) {
      painter.drawImage(mapAt, map);
    } else {
      painter.setRenderHint(QPainter::Antialiasing);
      painter.setBrushOrigin(mapAt);
      painter.fillPath(mapShape, map);
    }
    press(over);
    painter.end();
    return frame;
  }
};

} // namespace tl
