#pragma once

#include "core/camera/camera.h"

#include <QPainter>
#include <QPainterPath>

namespace tl {

/// The way that the camera has come by a time, on a painter of its view.
inline void drawTrail(QPainter &painter, const Camera &camera, Time time) {
  const View view = camera.at(double(time));
  const Rotation turn = Rotation::ofDegrees(view.rotation);
  const QRectF room = QRectF(0, 0, camera.width(), camera.height()).adjusted(-10, -10, 10, 10);
  QPainterPath way;
  QPointF last = room.center();
  bool isJoined = false;
  const auto &keyframes = camera.keyframes();
  // Backwards, so that it ends exactly under the marker.
  for (auto next = std::ranges::lower_bound(keyframes, time, {}, &Keyframe::time);
       next != keyframes.begin();) {
    const Point pixels = turn.apply((--next)->view.centre - view.centre) * (1 / view.pixelSize);
    const QPointF point = room.center() + QPointF(pixels.x, -pixels.y);
    if ((point - last).manhattanLength() < 2)
      continue;
    const bool isSeen = QRectF(last, point).normalized().adjusted(-1, -1, 1, 1).intersects(room);
    if (isSeen && !isJoined)
      way.moveTo(last);
    if (isSeen)
      way.lineTo(point);
    isJoined = isSeen;
    last = point;
  }
  painter.save();
  painter.setRenderHint(QPainter::Antialiasing);
  painter.strokePath(way, QPen(Qt::white, 7, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.strokePath(way, QPen(QColor(0x1a, 0x6f, 0xd4), 4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
  painter.restore();
}

} // namespace tl
