#include "plugin/frame_guide.h"

#include "core/camera/tilt.h"

#include <qgsmapcanvas.h>

namespace tl {

QSizeF frameOnCanvas(QSize shape, const QgsMapCanvas &canvas) {
  return QSizeF(shape).scaled(canvas.mapSettings().outputSize(), Qt::KeepAspectRatio);
}

FrameGuide::FrameGuide(QgsMapCanvas &canvas) : QgsMapCanvasItem(&canvas) {
  constexpr double kAboveTheMap = 50;
  setZValue(kAboveTheMap);
}

void FrameGuide::setFrame(QSize shape, double safeArea) {
  mShape = shape;
  mSafeArea = safeArea;
  updatePosition();
}

void FrameGuide::setTilt(double tilt) {
  mTilt = tilt;
  update();
}

void FrameGuide::updatePosition() {
  prepareGeometryChange();
  mCanvasSize = mMapCanvas->mapSettings().outputSize();
  setPos(0, 0);
  update();
}

QPainterPath FrameGuide::groundWithin(double margin) const {
  const QSizeF frame = frameOnCanvas(mShape, *mMapCanvas);
  const Tilt tilt(mTilt, kEyeDistanceInFrames * frame.height());
  const Point half = Point{frame.width(), frame.height()} * (0.5 - margin);
  QPolygonF corners;
  for (const Point corner : {half, Point{-half.x, half.y}, half * -1, Point{half.x, -half.y}}) {
    const Point flat = tilt.toFlat(corner);
    corners << boundingRect().center() + QPointF(flat.x, -flat.y);
  }
  QPainterPath ground;
  ground.addPolygon(corners);
  ground.closeSubpath();
  return ground;
}

void FrameGuide::paint(QPainter *painter) {
  painter->setClipRect(boundingRect(), Qt::IntersectClip);
  QPainterPath outside = groundWithin(0);
  outside.addRect(boundingRect());
  const QColor dark(30, 38, 46, 150);
  painter->setRenderHint(QPainter::Antialiasing, false);
  painter->fillPath(outside, dark);

  constexpr double kArmOfCross = 8;
  QPainterPath marks = groundWithin(mSafeArea);
  for (const QPointF arm : {QPointF(kArmOfCross, 0), QPointF(0, kArmOfCross)}) {
    marks.moveTo(boundingRect().center() - arm);
    marks.lineTo(boundingRect().center() + arm);
  }
  // Dark dashes on a white line can be seen on any map.
  painter->strokePath(marks, QPen(Qt::white, 1));
  painter->strokePath(marks, QPen(dark.darker(), 1, Qt::DashLine));
}

} // namespace tl
