#include "processing/video/glide/gliding_markers.h"

#include "processing/qgis/qgis_versions.h"
#include "processing/video/glide/marker_wrapper.h"
#include "processing/video/glide/pixels.h"
#include "processing/video/glide/spread_sprite.h"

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

/// A marker has an image for each of this many positions within a pixel, both across and down.
constexpr int kSubpixels = 8;
/// A marker with more pixels a side than this is drawn each time, as its images would take too much memory.
constexpr int kLargestStamp = 128;
/// A marker keeps at most this many images for a tilted view, which needs about six.
constexpr std::size_t kMostStampsInPerspective = 16;

/// Returns whether a marker looks the same for each feature and in each frame.
bool isConstant(const QgsMarkerSymbolLayer &marker) {
  if (marker.hasDataDefinedProperties() || marker.usesMapUnits())
    return false;
  // An SVG from the web is a placeholder until it has come.
  if (const auto *svg = dynamic_cast<const QgsSvgMarkerSymbolLayer *>(&marker))
    return svg->parameters().isEmpty() && !svg->path().startsWith("http");
  return dynamic_cast<const QgsSimpleMarkerSymbolLayer *>(&marker) != nullptr;
}

/// This marker has another one draw itself as shapes, and keeps the resulting images.
class GlidingMarker : public MarkerWrapper {
public:
  struct Stamps {
    std::array<double, 4> drawnFor{};
    /// The images cover this area, measured from the pixel that holds the marker's point.
    QRect area;
    std::array<QImage, std::size_t(kSubpixels) * kSubpixels> images;
    /// These fine images draw the marker in a tilted view. The key of each is the scale, the opacity, the
    /// scale factor and the angle that it was drawn for.
    std::map<std::array<double, 4>, Sprite> inPerspective = {};
  };

  GlidingMarker(const QgsMarkerSymbolLayer &marker, std::shared_ptr<Stamps> stamps)
      : MarkerWrapper(marker), mStamps(std::move(stamps)) {
    // A hairline would be one pixel of a finer image, and Qt's strokes are less even up to one pixel. So it
    // is made just wider than that.
    if (auto *simple = dynamic_cast<QgsSimpleMarkerSymbolLayer *>(&wrapped());
        simple && simple->strokeWidth() == 0 &&
        !simple->dataDefinedProperties().isActive(int(compat::kStrokeWidth))) {
      simple->setStrokeWidth(1.01);
      simple->setStrokeWidthUnit(compat::kPixels);
    }
    if (marker.paintEffect())
      setPaintEffect(marker.paintEffect()->clone());
  }

  QString layerType() const override { return QStringLiteral("TemporalLabelingGlidingMarker"); }
  QgsSymbolLayer *clone() const override {
    return std::make_unique<GlidingMarker>(wrapped(), mStamps).release();
  }
  void startRender(QgsSymbolRenderContext &context) override {
    const compat::PreferringVectors shapes(context.renderContext());
    wrapped().startRender(context);
    mFirstOpacity = context.opacity();
  }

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
    drawWrapped(point, context);
  }

  // Draws the marker from a kept image. Returns false if it has to be drawn as shapes instead.
  bool stamp(QPainter &painter, QPointF point, QgsSymbolRenderContext &context) {
    const QTransform toDevice = painter.deviceTransform();
    const QPointF at = toDevice.map(point) * kSubpixels;
    if (!mStamps || context.renderHints().testFlag(Qgis::SymbolRenderHint::DynamicRotation) ||
        mLineAngle != 0 || context.opacity() != mFirstOpacity || !(at.manhattanLength() < 1e8) ||
        painter.paintEngine()->type() != QPaintEngine::Raster)
      return false;
    if (toDevice.type() > QTransform::TxScale)
      return toDevice.type() == QTransform::TxProject && stampInPerspective(painter, point, context);
    const double scale = toDevice.m11();
    const std::array look{scale, context.opacity(), context.renderContext().scaleFactor(), mAngle};
    if (look != mStamps->drawnFor) {
      // The bounds leave out the tips of mitred corners.
      const QRectF box = QTransform::fromScale(scale, scale).mapRect(wrapped().bounds({}, context));
      const double rim = 2 + std::max(box.width(), box.height()) / 3;
      *mStamps = {.drawnFor = look, .area = box.adjusted(-rim, -rim, rim, rim).toAlignedRect(), .images = {}};
    }
    const QRect area = mStamps->area;
    if (std::max(area.width(), area.height()) > kLargestStamp)
      return false;
    const QPoint fine = at.toPoint();
    const QPoint subpixel((fine.x() % kSubpixels + kSubpixels) % kSubpixels,
                          (fine.y() % kSubpixels + kSubpixels) % kSubpixels);
    QImage &image = mStamps->images[subpixel.y() * kSubpixels + subpixel.x()];
    if (image.isNull()) {
      // The marker is drawn large and then shrunk, because Qt's smoothing gives a thin stroke more ink at
      // some positions than at others.
      image = QImage(area.size() * kSubpixels, QImage::Format_ARGB32_Premultiplied);
      image.fill(Qt::transparent);
      QPainter own(&image);
      own.setRenderHints(painter.renderHints());
      own.translate(subpixel - area.topLeft() * kSubpixels);
      own.scale(scale * kSubpixels, scale * kSubpixels);
      context.renderContext().setPainter(&own);
      draw({}, context);
      context.renderContext().setPainter(&painter);
      own.end();
      image = pixels::shrunk(image, kSubpixels);
    }
    const QTransform before = painter.worldTransform();
    if (!toDevice.isIdentity())
      painter.setWorldTransform(toDevice.inverted(), /*combine=*/true);
    painter.drawImage((fine - subpixel) / kSubpixels + area.topLeft(), image);
    if (!toDevice.isIdentity())
      painter.setWorldTransform(before);
    return true;
  }

  // Does the same for a marker that stands on tilted ground. Qt is slow to draw shapes in perspective.
  bool stampInPerspective(QPainter &painter, QPointF point, QgsSymbolRenderContext &context) {
    const QTransform toDevice = painter.deviceTransform();
    const double across = QLineF(toDevice.map(point), toDevice.map(point + QPointF(1, 0))).length();
    // The scale rises in steps of the root of two, so that a few images serve all depths.
    const double scale = std::exp2(std::ceil(2 * std::log2(across)) / 2);
    const std::array look{scale, context.opacity(), context.renderContext().scaleFactor(), mAngle};
    auto known = mStamps->inPerspective.find(look);
    if (known == mStamps->inPerspective.end()) {
      const QRectF box = wrapped().bounds({}, context);
      const double side = std::max(box.width(), box.height());
      if (!(side * scale <= kLargestStamp))
        return false;
      if (mStamps->inPerspective.size() >= kMostStampsInPerspective)
        mStamps->inPerspective.clear();
      constexpr int kFineness = 3;
      const Box core{
          .left = box.left(), .bottom = -box.bottom(), .width = box.width(), .height = box.height()};
      const Sprite fine =
          spriteAround(core, core.centre(), 2 + side / 3, scale * kFineness, [&](QPainter &own) {
            own.setRenderHints(painter.renderHints());
            context.renderContext().setPainter(&own);
            draw({}, context);
            context.renderContext().setPainter(&painter);
          });
      known = mStamps->inPerspective.emplace(look, spread(fine, kFineness)).first;
    }
    painter.drawImage(known->second.area.translated(point), known->second.image);
    return true;
  }

  /// This is null for a marker that changes.
  std::shared_ptr<Stamps> mStamps;
  double mFirstOpacity = 1;
};

} // namespace

void letMarkersGlide(QgsSymbol &symbol) {
  for (int index = 0; index < symbol.symbolLayerCount(); ++index) {
    QgsSymbolLayer *part = symbol.symbolLayer(index);
    // The markers of a pattern become one image, so they are left as they are.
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
