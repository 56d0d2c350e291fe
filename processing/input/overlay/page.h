#pragma once

#include "processing/input/overlay/cover.h"

#include <QPainter>
#include <QPainterPath>

namespace tl {

/// Holds all of a layout's frame but its map, as images that any thread may use.
struct Page {
  struct Stamp {
    QImage image;
    QPoint at;
    QPainter::CompositionMode mode = QPainter::CompositionMode_SourceOver;

    bool operator==(const Stamp &) const = default;
  };

  QSize size;
  QPoint mapAt;
  QPainterPath mapShape; ///< It is empty unless another item clips the map.
  bool mapHidesPaper = false;
  /// The frame must be opaque up to its very edge, where the paper alone would be smoothed.
  bool isOpaque = false;
  std::vector<Stamp> under;
  std::vector<Stamp> over;
  std::vector<Cover> covers;

  /// Compares this page with that of another frame of the same layout.
  bool looksLike(const Page &other) const { return under == other.under && over == other.over; }

  /// Returns the whole frame, with the page around the map. With `onlyMap`, the items only colour what they
  /// hide of the map. Laid over a page with another map, the result is then that of a page with both.
  QImage around(QImage map, bool onlyMap = false) const {
    QImage frame = mapHidesPaper ? std::exchange(map, {}) : blankImage(size, 96);
    if (isOpaque && !mapHidesPaper)
      frame.fill(Qt::white);
    QPainter painter(&frame);
    const auto press = [&](const std::vector<Stamp> &stamps) {
      for (const Stamp &stamp : stamps) {
        painter.setCompositionMode(onlyMap ? QPainter::CompositionMode_SourceAtop : stamp.mode);
        painter.drawImage(stamp.at, stamp.image);
      }
      painter.setCompositionMode(QPainter::CompositionMode_SourceOver);
    };
    if (!onlyMap)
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
