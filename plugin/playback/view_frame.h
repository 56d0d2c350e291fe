#pragma once

#include "processing/video/label_sprites.h"
#include "processing/video/moving/moving_symbols.h"
#include "processing/video/traveller_symbols.h"

#include <qgsmapcanvas.h>
#include <qgsmapcanvasitem.h>

#include <QPainterPath>

namespace tl {

/// This canvas item frames the planned view, dims what lies outside it, and draws the traveller and the
/// moving points.
class ViewFrame : public QObject, public QgsMapCanvasItem {
public:
  ViewFrame(QgsMapCanvas &canvas, MapCamera camera) : QgsMapCanvasItem(&canvas), mCamera(std::move(camera)) {
    setZValue(50);
  }

  void setTime(Time time) {
    mTime = time;
    updatePosition();
  }

  /// Sets how the traveller is drawn. Without a style, it is not drawn.
  void setTraveller(std::optional<TravellerStyle> style, bool withTrail) {
    mTraveller = style ? std::make_unique<TravellerSymbols>(mCamera, std::move(*style)) : nullptr;
    mHasTrail = withTrail;
    update();
  }

  void setMovingPoints(const MovingLayers &layers) {
    mMoving = layers.empty() ? nullptr : std::make_unique<MovingSymbols>(layers);
    update();
  }

  /// Sets the sprites of the labels, which may be null. With `drawsLabels` this item draws the labels, and
  /// otherwise QGIS does.
  void setSprites(std::unique_ptr<LabelSprites> sprites, bool drawsLabels) {
    mDrawsLabels = sprites && drawsLabels;
    mSprites = std::move(sprites);
    update();
  }

  /// Returns the sprites, or null while QGIS draws the labels.
  const LabelSprites *sprites() const { return mDrawsLabels ? mSprites.get() : nullptr; }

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
    // The frame is placed through map coordinates, so that it stays right when the user pans a paused map.
    const View view = mCamera.camera.at(double(mTime));
    const auto onCanvas = [&](Point pixels) {
      const Point position = view.centre + Rotation::ofDegrees(-view.rotation).apply(pixels) * view.pixelSize;
      return toCanvasCoordinates({position.x, position.y});
    };
    const Box frame = mCamera.camera.frame();
    const QPolygonF outline({onCanvas({frame.left, frame.bottom}), onCanvas({frame.right(), frame.bottom}),
                             onCanvas({frame.right(), frame.top()}), onCanvas({frame.left, frame.top()})});
    const LabelSprites::Moment moment{.time = mTime,
                                      .length = kUsualFrame,
                                      .fade = 0,
                                      .zoom = view.pixelSize / mMapCanvas->mapUnitsPerPixel()};
    const bool hasTravellers = mTraveller || mMoving;
    if (hasTravellers && mSprites && !mDrawsLabels)
      paintUnderLabels(*painter, outline, moment);
    else if (hasTravellers)
      paintTraveller(*painter, outline);
    if (mDrawsLabels)
      mSprites->paint(*painter, mMapCanvas->mapSettings(), mCamera, moment);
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
  /// Paints the traveller so that it seems to lie under the labels. QGIS has drawn the labels of a paused map
  /// already, so those that the traveller hides are drawn again on top of it.
  void paintUnderLabels(QPainter &painter, const QPolygonF &outline,
                        const LabelSprites::Moment &moment) const {
    const double ratio = painter.device()->devicePixelRatioF();
    QImage image((mSize * ratio).toSize(), QImage::Format_ARGB32_Premultiplied);
    image.setDevicePixelRatio(ratio);
    constexpr double kMetresPerInch = 0.0254;
    image.setDotsPerMeterX(qRound(painter.device()->logicalDpiX() / kMetresPerInch));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    image.fill(Qt::transparent);
    QImage labels = image;
    QPainter own(&labels);
    mSprites->paint(own, mMapCanvas->mapSettings(), mCamera, moment);
    own.end();
    own.begin(&image);
    paintTraveller(own, outline);
    own.setCompositionMode(QPainter::CompositionMode_SourceAtop);
    own.drawImage(0, 0, labels);
    own.end();
    painter.drawImage(0, 0, image);
  }

  void paintTraveller(QPainter &painter, const QPolygonF &outline) const {
    QgsMapSettings view = mCamera.frameAt(mTime, kUsualFrame);
    QgsExpressionContext expressions = mMapCanvas->mapSettings().expressionContext();
    view.setExpressionContext(expressions << mCamera.variablesAt(mTime, kUsualFrame).release());
    view.setTransformContext(mMapCanvas->mapSettings().transformContext());
    const QRectF planned(QPointF(), view.outputSize());
    QTransform toCanvas;
    QTransform::quadToQuad(
        QPolygonF({planned.bottomLeft(), planned.bottomRight(), planned.topRight(), planned.topLeft()}),
        outline, toCanvas);
    const QgsScopedQPainterState state(&painter);
    painter.setTransform(
        {toCanvas.m11(), toCanvas.m12(), toCanvas.m21(), toCanvas.m22(), toCanvas.dx(), toCanvas.dy()},
        /*combine=*/true);
    if (mTraveller && mHasTrail)
      mTraveller->paintTrail(painter, view, mTime);
    if (mMoving)
      mMoving->paint(painter, view, mTime);
    if (mTraveller)
      mTraveller->paintMarker(painter, view, mTime);
  }

  MapCamera mCamera;
  std::unique_ptr<TravellerSymbols> mTraveller;
  std::unique_ptr<MovingSymbols> mMoving;
  bool mHasTrail = false;
  bool mDrawsLabels = false;
  Time mTime = 0;
  QSizeF mSize;
  std::unique_ptr<LabelSprites> mSprites;
};

} // namespace tl
