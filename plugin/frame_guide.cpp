#include "plugin/frame_guide.h"

#include <qgsmapcanvas.h>

#include <QPainterPath>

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

void FrameGuide::updatePosition() {
  prepareGeometryChange();
  mCanvasSize = mMapCanvas->mapSettings().outputSize();
  setPos(0, 0);
  update();
}

void FrameGuide::paint(QPainter *painter) {
  QRectF frame(QPointF(), frameOnCanvas(mShape, *mMapCanvas));
  frame.moveCenter(boundingRect().center());
  QPainterPath outside;
  outside.addRect(boundingRect());
  outside.addRect(frame);
  const QColor dark(30, 38, 46, 150);
  painter->setRenderHint(QPainter::Antialiasing, false);
  painter->fillPath(outside, dark);

  const QPointF margin(frame.width() * mSafeArea, frame.height() * mSafeArea);
  constexpr double kArmOfCross = 8;
  QPainterPath marks;
  marks.addRect({frame.topLeft() + margin, frame.bottomRight() - margin});
  for (const QPointF arm : {QPointF(kArmOfCross, 0), QPointF(0, kArmOfCross)}) {
    marks.moveTo(frame.center() - arm);
    marks.lineTo(frame.center() + arm);
  }
  // Dark dashes on a white line can be seen on any map.
  painter->strokePath(marks, QPen(Qt::white, 1));
  painter->strokePath(marks, QPen(dark.darker(), 1, Qt::DashLine));
}

} // namespace tl
