#pragma once

#include "core/camera/camera.h"

#include <QPainter>

namespace tl {

/// An arrow at the camera's position that points the way it travels. A camera that never moves gets none.
/// `mapRotation` is that of the map being painted on.
inline void drawPositionMarker(QPainter &painter, QPointF at, const Camera &camera, Time time,
                               double mapRotation, double zoom) {
  Point way;
  for (double reach = 250; way.length() == 0 && reach < 4 * double(camera.period().length()) + 1000;
       reach *= 2)
    way = camera.at(double(time) + reach).centre - camera.at(double(time) - reach).centre;
  if (way.length() == 0)
    return;
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.translate(at);
  painter.scale(zoom, zoom);
  painter.rotate(degrees(std::atan2(way.x, way.y)) + mapRotation);
  painter.setPen(QPen(Qt::white, 2));
  painter.setBrush(QColor(0x1a, 0x6f, 0xd4));
  painter.drawEllipse(QPointF(), 10, 10);
  painter.setPen(Qt::NoPen);
  painter.setBrush(Qt::white);
  painter.drawPolygon(QPolygonF({{0, -6.5}, {5, 5}, {0, 2.5}, {-5, 5}}));
  painter.restore();
}

} // namespace tl
