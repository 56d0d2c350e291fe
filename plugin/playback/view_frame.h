#pragma once

#include "processing/video/label_sprites.h"
#include "processing/video/moving/moving_symbols.h"
#include "processing/video/traveller_symbols.h"

#include <qgsmapcanvas.h>
#include <qgsmapcanvasitem.h>

#include <QPainterPath>

namespace tl {

/// This canvas item frames the planned view, dims what lies outside it, and draws the traveller and the
/// moving points. If the camera tilts, it hides the canvas's own map and draws the whole view.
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

  /// Sets the picture of the layers under a camera that tilts, which may be null. All that lies on it is then
  /// drawn for the picture's time, so that the two keep step.
  void setTiltedGround(QImage picture, Time time) {
    mTiltedGround = std::move(picture);
    mTimeOfGround = time;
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
    if (mCamera.camera.tilts())
      paintTiltedView(*painter, outline, moment.zoom);
    else if (hasTravellers && mSprites && !mDrawsLabels)
      paintUnderLabels(*painter, outline, moment);
    else if (hasTravellers)
      paintTraveller(*painter, outline, mTime);
    if (mDrawsLabels && !mCamera.camera.tilts())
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
  /// One planned pixel is `zoom` pixels of the canvas wide.
  void paintTiltedView(QPainter &painter, const QPolygonF &outline, double zoom) const {
    const QgsScopedQPainterState state(&painter);
    painter.fillRect(boundingRect(), mMapCanvas->canvasColor());
    // The user may have turned a paused map.
    const double turn =
        std::remainder(mMapCanvas->rotation() - mCamera.camera.at(double(mTime)).rotation, 360);
    const Time time = mTimeOfGround.value_or(mTime);
    const View view = mCamera.camera.at(double(time));
    const QSize size = mCamera.sizeAt(zoom).expandedTo({1, 1});
    const QRectF frame(QPointF(), size);
    // The picture stays sharp only if it lies on whole pixels.
    const QPoint corner = (outline.boundingRect().center() - frame.center()).toPoint();
    painter.translate(corner + frame.center());
    painter.rotate(std::abs(turn) < 1e-6 ? 0 : turn);
    painter.translate(-frame.center());
    painter.setClipRect(frame, Qt::IntersectClip);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(frame, mTiltedGround);
    paintTraveller(painter,
                   QPolygonF({frame.bottomLeft(), frame.bottomRight(), frame.topRight(), frame.topLeft()}),
                   time);
    if (!mDrawsLabels)
      return;
    QgsMapSettings map = mCamera.settingsAt(time);
    map.setTransformContext(mMapCanvas->mapSettings().transformContext());
    map.setOutputSize(size);
    map.setExtent(
        rectangleAround(view.centre, Point{frame.width(), frame.height()} * (view.pixelSize / zoom)));
    mSprites->paint(painter, map, mCamera, {.time = time, .length = kUsualFrame, .fade = 0, .zoom = zoom});
  }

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
    paintTraveller(own, outline, mTime);
    own.setCompositionMode(QPainter::CompositionMode_SourceAtop);
    own.drawImage(0, 0, labels);
    own.end();
    painter.drawImage(0, 0, image);
  }

  void paintTraveller(QPainter &painter, const QPolygonF &outline, Time time) const {
    QgsMapSettings view = mCamera.frameAt(time, kUsualFrame);
    QgsExpressionContext expressions = mMapCanvas->mapSettings().expressionContext();
    expressions << mCamera.variablesAt(time, kUsualFrame).release();
    Perspective::note(mCamera.camera.at(double(time)), *expressions.lastScope());
    view.setExpressionContext(expressions);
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
      mTraveller->paintTrail(painter, view, time);
    if (mMoving)
      mMoving->paint(painter, view, time);
    if (mTraveller)
      mTraveller->paintMarker(painter, view, time);
  }

  MapCamera mCamera;
  std::unique_ptr<TravellerSymbols> mTraveller;
  std::unique_ptr<MovingSymbols> mMoving;
  bool mHasTrail = false;
  bool mDrawsLabels = false;
  Time mTime = 0;
  QImage mTiltedGround;
  /// This is not set before the first picture of a tilted view.
  std::optional<Time> mTimeOfGround;
  QSizeF mSize;
  std::unique_ptr<LabelSprites> mSprites;
};

} // namespace tl
