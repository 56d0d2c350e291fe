#pragma once

#include "processing/video/label_sprites.h"
#include "processing/video/traveller_symbols.h"

#include <qgslabelingresults.h>
#include <qgsmapcanvas.h>
#include <qgsmapcanvasitem.h>

#include <QPainterPath>

namespace tl {

/// Frames the planned view on the canvas, dims what lies outside it, and draws the traveller.
class ViewFrame : public QObject, public QgsMapCanvasItem {
public:
  ViewFrame(QgsMapCanvas &canvas, MapCamera camera) : QgsMapCanvasItem(&canvas), mCamera(std::move(camera)) {
    setZValue(50);
  }

  void setTime(Time time) {
    mTime = time;
    updatePosition();
  }

  /// With no style, there is no traveller.
  void setTraveller(std::optional<TravellerStyle> style, bool withTrail) {
    mTraveller = style ? std::make_unique<TravellerSymbols>(mCamera, std::move(*style)) : nullptr;
    mHasTrail = withTrail;
    update();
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
    if (mTraveller)
      paintTraveller(*painter, outline);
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
  }

private:
  /// QGIS has drawn the labels of a paused map already, and the trail belongs under them.
  QRegion besideLabels() const {
    QRegion room(boundingRect().toAlignedRect());
    const QgsLabelingResults *results = mMapCanvas->labelingResults();
    for (const QgsLabelPosition &label : results ? results->allLabels() : QList<QgsLabelPosition>()) {
      QPolygonF corners;
      for (const QgsPointXY &corner : label.cornerPoints)
        corners << toCanvasCoordinates(corner);
      room -= QRegion(corners.toPolygon());
    }
    return room;
  }

  void paintTraveller(QPainter &painter, const QPolygonF &outline) const {
    QgsMapSettings view = mCamera.frameAt(mTime, kUsualFrame);
    QgsExpressionContext expressions = mMapCanvas->mapSettings().expressionContext();
    view.setExpressionContext(expressions << mCamera.variablesAt(mTime, kUsualFrame).release());
    const QRectF planned(QPointF(), view.outputSize());
    QTransform toCanvas;
    QTransform::quadToQuad(
        QPolygonF({planned.bottomLeft(), planned.bottomRight(), planned.topRight(), planned.topLeft()}),
        outline, toCanvas);
    const QgsScopedQPainterState state(&painter);
    if (!mSprites && mHasTrail)
      painter.setClipRegion(besideLabels(), Qt::IntersectClip);
    painter.setTransform(
        {toCanvas.m11(), toCanvas.m12(), toCanvas.m21(), toCanvas.m22(), toCanvas.dx(), toCanvas.dy()}, true);
    if (mHasTrail)
      mTraveller->paintTrail(painter, view, mTime);
    painter.setClipping(false);
    mTraveller->paintMarker(painter, view, mTime);
  }

  MapCamera mCamera;
  std::unique_ptr<TravellerSymbols> mTraveller;
  bool mHasTrail = false;
  Time mTime = 0;
  QSizeF mSize;
  std::unique_ptr<LabelSprites> mSprites;
};

} // namespace tl
