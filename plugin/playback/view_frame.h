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
    paintAnew();
  }

  void setMovingPoints(const MovingLayers &layers) {
    mMoving = layers.empty() ? nullptr : std::make_unique<MovingSymbols>(layers);
    paintAnew();
  }

  /// Sets the sprites of the labels, which may be null. With `drawsLabels` this item draws the labels, and
  /// otherwise QGIS does.
  void setSprites(std::unique_ptr<LabelSprites> sprites, bool drawsLabels) {
    mDrawsLabels = sprites && drawsLabels;
    mSprites = std::move(sprites);
    paintAnew();
  }

  /// Sets the picture of the layers under a camera that tilts, which may be null. All that lies on it is then
  /// drawn for the picture's time, so that the two keep step.
  void setTiltedGround(QImage picture, Time time) {
    mTiltedGround = std::move(picture);
    mTimeOfGround = time;
    paintAnew();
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
      paintKeptView(*painter, outline, moment.zoom);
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
  /// This says where on the canvas a tilted view lies, and which moment it shows.
  struct TiltedView {
    Time time = 0;
    QRect frame;
    /// The user has turned a paused map clockwise by this many degrees.
    double turn = 0;

    bool operator==(const TiltedView &) const = default;
  };

  void paintAnew() {
    mKeptView.reset();
    update();
  }

  /// The canvas is painted for each frame that falls due, but a tilted view changes only with its ground. So
  /// its picture is kept. One planned pixel is `zoom` pixels of the canvas wide.
  void paintKeptView(QPainter &painter, const QPolygonF &outline, double zoom) {
    const QSize size = mCamera.sizeAt(zoom).expandedTo({1, 1});
    // The picture stays sharp only if it lies on whole pixels. The nudge keeps rounding errors from moving it
    // to and fro where it lies halfway between two.
    constexpr QPointF kNudge(0.1, 0.1);
    const QPointF corner = outline.boundingRect().center() - QRectF(QPointF(), size).center() + kNudge;
    const double turn =
        std::remainder(mMapCanvas->rotation() - mCamera.camera.at(double(mTime)).rotation, 360);
    const TiltedView view{.time = mTimeOfGround.value_or(mTime),
                          .frame = {corner.toPoint(), size},
                          .turn = std::abs(turn) < 1e-6 ? 0 : turn};
    const double ratio = painter.device()->devicePixelRatioF();
    if (const QSize pixels = (mSize * ratio).toSize(); view != mKeptView || pixels != mKeptPicture.size()) {
      mKeptView = view;
      mKeptPicture = blankImage(pixels, 96);
      mKeptPicture.setDevicePixelRatio(ratio);
      mKeptPicture.fill(mMapCanvas->canvasColor().rgb());
      QPainter own(&mKeptPicture);
      paintTiltedView(own, view, zoom);
    }
    painter.drawImage(0, 0, mKeptPicture);
  }

  void paintTiltedView(QPainter &painter, const TiltedView &placed, double zoom) const {
    const Time time = placed.time;
    const View view = mCamera.camera.at(double(time));
    const QRectF frame(QPointF(), placed.frame.size());
    painter.translate(QRectF(placed.frame).center());
    painter.rotate(placed.turn);
    painter.translate(-frame.center());
    painter.setClipRect(frame);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(frame, mTiltedGround);
    paintTraveller(painter,
                   QPolygonF({frame.bottomLeft(), frame.bottomRight(), frame.topRight(), frame.topLeft()}),
                   time);
    if (!mDrawsLabels)
      return;
    QgsMapSettings map = mCamera.settingsAt(time);
    map.setTransformContext(mMapCanvas->mapSettings().transformContext());
    map.setOutputSize(placed.frame.size());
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
  /// The kept picture shows this view. It is not set if the picture is out of date.
  std::optional<TiltedView> mKeptView;
  QImage mKeptPicture;
  QSizeF mSize;
  std::unique_ptr<LabelSprites> mSprites;
};

} // namespace tl
