#pragma once

#include "processing/video/label_sprites.h"
#include "processing/video/position_marker.h"

#include <qgsmapcanvas.h>
#include <qgsmapcanvasitem.h>

#include <QPainterPath>

namespace tl {

/// Frames the planned view on the canvas, dims what lies outside it, and marks the position on the route.
class ViewFrame : public QObject, public QgsMapCanvasItem {
public:
  ViewFrame(QgsMapCanvas &canvas, MapCamera camera) : QgsMapCanvasItem(&canvas), mCamera(std::move(camera)) {
    setZValue(50);
  }

  void setTime(Time time) {
    mTime = time;
    updatePosition();
  }

  /// While these are set, the frame draws the labels too.
  void setSprites(std::unique_ptr<LabelSprites> sprites) {
    mSprites = std::move(sprites);
    update();
  }

  const LabelSprites *sprites() const { return mSprites.get(); }

  QRectF boundingRect() const override { return {QPointF(), mSize}; }
  void updatePosition() override {
    prepareGeometryChange();
    mSize = mMapCanvas->mapSettings().outputSize();
    setPos(0, 0);
    update();
  }

protected:
  using QgsMapCanvasItem::paint;
  void paint(QPainter *painter) override {
    // Through map coordinates, so that the frame stays right when the user pans a paused map.
    const View view = mCamera.camera.at(double(mTime));
    const auto onCanvas = [&](Point pixels) {
      const Point position = view.centre + Rotation::ofDegrees(-view.rotation).apply(pixels) * view.pixelSize;
      return toCanvasCoordinates({position.x, position.y});
    };
    const Box frame = mCamera.camera.frame();
    const QPolygonF outline({onCanvas({frame.left, frame.bottom}), onCanvas({frame.right(), frame.bottom}),
                             onCanvas({frame.right(), frame.top()}), onCanvas({frame.left, frame.top()})});
    const double zoom = view.pixelSize / mMapCanvas->mapUnitsPerPixel();
    if (mSprites)
      mSprites->paint(*painter, mMapCanvas->mapSettings(), mCamera, {mTime, kUsualFrame, 0, zoom});
    QPainterPath outside;
    outside.addRect(boundingRect().united(outline.boundingRect()));
    outside.addPolygon(outline);
    painter->setRenderHint(QPainter::Antialiasing, false);
    painter->fillPath(outside, QColor(30, 38, 46, 150));
    painter->setPen(QPen(Qt::white, 1));
    painter->setBrush(Qt::NoBrush);
    painter->drawPolygon(outline);
    drawPositionMarker(*painter, onCanvas({}), mCamera.camera, mTime, mMapCanvas->rotation(),
                       std::clamp(zoom, 0.6, 3.0));
  }

private:
  MapCamera mCamera;
  Time mTime = 0;
  QSizeF mSize;
  std::unique_ptr<LabelSprites> mSprites;
};

} // namespace tl
