#include "processing/video/glide/gliding_markers.h"

#include "processing/qgis/qgis_versions.h"
#include "processing/video/glide/pixels.h"

#include <qgsannotationlayer.h>
#include <qgsannotationmarkeritem.h>
#include <qgsfillsymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgspainteffect.h>
#include <qgsrenderer.h>
#include <qgsvectortilebasicrenderer.h>
#include <qgsvectortilelayer.h>

#include <QPaintEngine>

namespace tl {
namespace {

/// A marker has an image for each of so many positions within a pixel, across and down.
constexpr int kPhases = 8;
/// Pixels. A larger marker is drawn each time, as its images would take too much memory.
constexpr int kLargestStamp = 128;

/// Whether it looks the same for each feature and in each frame.
bool isConstant(const QgsMarkerSymbolLayer &marker) {
  const auto *svg = dynamic_cast<const QgsSvgMarkerSymbolLayer *>(&marker);
  // One from the web is a placeholder until it has come.
  return !marker.hasDataDefinedProperties() && !marker.usesMapUnits() &&
         (svg ? svg->parameters().isEmpty() && !svg->path().startsWith("http")
              : dynamic_cast<const QgsSimpleMarkerSymbolLayer *>(&marker) != nullptr);
}

/// Has another marker draw itself as shapes, and keeps the results.
class GlidingMarker : public QgsMarkerSymbolLayer {
public:
  struct Stamps {
    std::array<double, 4> drawnFor{};
    QRect area; ///< From the pixel that holds the point.
    std::array<QImage, std::size_t(kPhases) * kPhases> images;
  };

  GlidingMarker(const QgsMarkerSymbolLayer &marker, std::shared_ptr<Stamps> stamps)
      : mMarker(dynamic_cast<QgsMarkerSymbolLayer *>(marker.clone())), mStamps(std::move(stamps)) {
    // A hairline would be one pixel of a finer image. Up to one pixel, Qt's strokes are less even too.
    if (auto *simple = dynamic_cast<QgsSimpleMarkerSymbolLayer *>(mMarker.get());
        simple && simple->strokeWidth() == 0 &&
        !simple->dataDefinedProperties().isActive(int(compat::kStrokeWidth))) {
      simple->setStrokeWidth(1.01);
      simple->setStrokeWidthUnit(compat::kPixels);
    }
    mSize = marker.size();
    mSizeUnit = marker.sizeUnit();
    mSizeMapUnitScale = marker.sizeMapUnitScale();
    mAngle = marker.angle();
    mColor = marker.color();
    setDataDefinedProperties(marker.dataDefinedProperties());
    if (marker.paintEffect())
      setPaintEffect(marker.paintEffect()->clone());
  }

  QString layerType() const override { return QStringLiteral("TemporalLabelingGlidingMarker"); }
  QVariantMap properties() const override { return {}; }
  QgsSymbolLayer *clone() const override {
    return std::make_unique<GlidingMarker>(*mMarker, mStamps).release();
  }
  bool usesMapUnits() const override { return mMarker->usesMapUnits(); }
  QSet<QString> usedAttributes(const QgsRenderContext &context) const override {
    return mMarker->usedAttributes(context);
  }
  void prepareExpressions(const QgsSymbolRenderContext &context) override {
    QgsMarkerSymbolLayer::prepareExpressions(context);
    mMarker->prepareExpressions(context);
  }
  QRectF bounds(QPointF point, QgsSymbolRenderContext &context) override {
    return mMarker->bounds(point, context);
  }
  void startRender(QgsSymbolRenderContext &context) override {
    const compat::PreferringVectors shapes(context.renderContext());
    mMarker->startRender(context);
    mFirstOpacity = context.opacity();
  }
  void stopRender(QgsSymbolRenderContext &context) override { mMarker->stopRender(context); }

  void renderPoint(QPointF point, QgsSymbolRenderContext &context) override {
    QPainter *painter = context.renderContext().painter();
    if (!painter || stamp(*painter, point, context))
      return;
    const QgsScopedQPainterState state(painter);
    // With any scaling, Qt draws an image between the pixels too.
    painter->translate(point);
    painter->scale(1 + 1e-5, 1 + 1e-5);
    draw({}, context);
  }

private:
  void draw(QPointF point, QgsSymbolRenderContext &context) {
    const compat::PreferringVectors shapes(context.renderContext());
    mMarker->setAngle(mAngle);
    mMarker->setLineAngle(mLineAngle);
    mMarker->renderPoint(point, context);
  }

  bool stamp(QPainter &painter, QPointF point, QgsSymbolRenderContext &context) {
    const QTransform toDevice = painter.deviceTransform();
    const QPointF at = toDevice.map(point) * kPhases;
    if (!mStamps || context.renderHints().testFlag(Qgis::SymbolRenderHint::DynamicRotation) ||
        mLineAngle != 0 || context.opacity() != mFirstOpacity || !(at.manhattanLength() < 1e8) ||
        painter.paintEngine()->type() != QPaintEngine::Raster || toDevice.type() > QTransform::TxScale)
      return false;
    const double scale = toDevice.m11();
    if (const std::array look{scale, context.opacity(), context.renderContext().scaleFactor(), mAngle};
        look != mStamps->drawnFor) {
      // The bounds leave out the tips of mitred corners.
      const QRectF box = QTransform::fromScale(scale, scale).mapRect(mMarker->bounds({}, context));
      const double rim = 2 + std::max(box.width(), box.height()) / 3;
      *mStamps = {look, box.adjusted(-rim, -rim, rim, rim).toAlignedRect(), {}};
    }
    const QRect area = mStamps->area;
    if (std::max(area.width(), area.height()) > kLargestStamp)
      return false;
    const QPoint fine = at.toPoint();
    const QPoint phase((fine.x() % kPhases + kPhases) % kPhases, (fine.y() % kPhases + kPhases) % kPhases);
    QImage &image = mStamps->images[phase.y() * kPhases + phase.x()];
    if (image.isNull()) {
      // Qt's smoothing gives a thin stroke more ink at some positions than at others.
      image = QImage(area.size() * kPhases, QImage::Format_ARGB32_Premultiplied);
      image.fill(Qt::transparent);
      QPainter own(&image);
      own.setRenderHints(painter.renderHints());
      own.translate(phase - area.topLeft() * kPhases);
      own.scale(scale * kPhases, scale * kPhases);
      context.renderContext().setPainter(&own);
      draw({}, context);
      context.renderContext().setPainter(&painter);
      own.end();
      image = pixels::shrunk(image, kPhases);
    }
    const QTransform before = painter.worldTransform();
    if (!toDevice.isIdentity())
      painter.setWorldTransform(toDevice.inverted(), true);
    painter.drawImage((fine - phase) / kPhases + area.topLeft(), image);
    if (!toDevice.isIdentity())
      painter.setWorldTransform(before);
    return true;
  }

  std::unique_ptr<QgsMarkerSymbolLayer> mMarker;
  std::shared_ptr<Stamps> mStamps; ///< Null for a marker that changes.
  double mFirstOpacity = 1;
};

} // namespace

void letMarkersGlide(QgsSymbol &symbol) {
  for (int index = 0; index < symbol.symbolLayerCount(); ++index) {
    QgsSymbolLayer *part = symbol.symbolLayer(index);
    // The markers of a pattern become one image.
    if (part->subSymbol() && !dynamic_cast<QgsImageFillSymbolLayer *>(part))
      letMarkersGlide(*part->subSymbol());
    const auto *marker = dynamic_cast<QgsMarkerSymbolLayer *>(part);
    if (!QStringList{"SimpleMarker", "SvgMarker", "RasterMarker", "AnimatedMarker"}.contains(
            part->layerType()))
      continue;
    auto gliding = std::make_unique<GlidingMarker>(
        *marker, isConstant(*marker) ? std::make_shared<GlidingMarker::Stamps>() : nullptr);
    gliding->setEnabled(part->enabled());
    gliding->setRenderingPass(part->renderingPass());
    compat::takeIdentity(*gliding, *part);
    symbol.changeSymbolLayer(index, gliding.release());
  }
}

void letMarkersGlide(QgsMapLayer &layer) {
  QgsRenderContext context;
  if (auto *vector = qobject_cast<QgsVectorLayer *>(&layer); vector && vector->renderer()) {
    for (QgsSymbol *symbol : vector->renderer()->symbols(context)) {
      if (symbol)
        letMarkersGlide(*symbol);
    }
  }
  auto *tiles = qobject_cast<QgsVectorTileLayer *>(&layer);
  if (auto *renderer = tiles ? dynamic_cast<QgsVectorTileBasicRenderer *>(tiles->renderer()) : nullptr) {
    QList<QgsVectorTileBasicRendererStyle> styles = renderer->styles();
    for (QgsVectorTileBasicRendererStyle &style : styles) {
      if (style.symbol())
        letMarkersGlide(*style.symbol());
    }
    renderer->setStyles(styles);
  }
  if (const auto *notes = qobject_cast<QgsAnnotationLayer *>(&layer)) {
    for (QgsAnnotationItem *item : notes->items()) {
      if (auto *marker = dynamic_cast<QgsAnnotationMarkerItem *>(item); marker && marker->symbol()) {
        std::unique_ptr<QgsMarkerSymbol> symbol(marker->symbol()->clone());
        letMarkersGlide(*symbol);
        marker->setSymbol(symbol.release());
      }
    }
  }
}

} // namespace tl
