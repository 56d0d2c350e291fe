#include "processing/video/glide/standing_markers.h"

#include "processing/animation/perspective.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/video/glide/marker_wrapper.h"

#include <qgsannotationlayer.h>
#include <qgsannotationmarkeritem.h>
#include <qgsmarkersymbol.h>
#include <qgspainteffect.h>
#include <qgspointclusterrenderer.h>
#include <qgspointdisplacementrenderer.h>

#include <optional>

namespace tl {
namespace {

/// This marker has no paint effect of its own. It applies that of the wrapped marker, so that a shadow stands
/// up along with it.
class StandingMarker : public MarkerWrapper {
public:
  explicit StandingMarker(const QgsMarkerSymbolLayer &marker) : MarkerWrapper(marker) {}

  QString layerType() const override { return QStringLiteral("TemporalLabelingStandingMarker"); }
  QgsSymbolLayer *clone() const override { return std::make_unique<StandingMarker>(wrapped()).release(); }
  void startFeatureRender(const QgsFeature &feature, QgsRenderContext &context) override {
    wrapped().startFeatureRender(feature, context);
  }
  void stopFeatureRender(const QgsFeature &feature, QgsRenderContext &context) override {
    wrapped().stopFeatureRender(feature, context);
  }

  void startRender(QgsSymbolRenderContext &context) override {
    mPerspective = Perspective::of(context.renderContext());
    mToFlat = mPerspective.transform().inverted();
    const QRectF picture(QPointF(), context.renderContext().outputSize());
    mNear = mPerspective.transform().mapRect(picture) + QMarginsF(1, 1, 1, 1) * kReachOfStandingSymbol;
    // The images that QGIS keeps of a marker would be too coarse once they are stretched.
    std::optional<compat::PreferringVectors> shapes;
    if (!mPerspective.isFlat())
      shapes.emplace(context.renderContext());
    wrapped().startRender(context);
  }

  void renderPoint(QPointF point, QgsSymbolRenderContext &context) override {
    QPainter *painter = context.renderContext().painter();
    if (!painter)
      return;
    if (mPerspective.isFlat())
      return drawWithEffect(point, context);
    const QPointF onScreen = mPerspective.toScreen(point);
    if (!mNear.contains(onScreen))
      return;
    const QgsScopedQPainterState state(painter);
    const compat::PreferringVectors shapes(context.renderContext());
    painter->setRenderHint(QPainter::SmoothPixmapTransform);
    painter->setWorldTransform(QTransform::fromTranslate(onScreen.x(), onScreen.y()) * mToFlat,
                               /*combine=*/true);
    drawWithEffect({}, context);
  }

private:
  void drawWithEffect(QPointF point, QgsSymbolRenderContext &context) {
    QgsPaintEffect *effect = wrapped().paintEffect();
    if (!effect || !effect->enabled())
      return drawWrapped(point, context);
    QgsEffectPainter painter(context.renderContext());
    painter->translate(point);
    painter.setEffect(effect);
    drawWrapped({}, context);
  }

  Perspective mPerspective;
  QTransform mToFlat;
  /// This is the picture on the screen, with a rim as wide as a symbol reaches. A marker whose point lies
  /// outside it is not drawn.
  QRectF mNear;
};

QgsSymbolList symbolsOfRenderer(QgsFeatureRenderer &renderer) {
  QgsRenderContext context;
  QgsSymbolList symbols = renderer.symbols(context);
  if (auto *clusters = dynamic_cast<QgsPointClusterRenderer *>(&renderer))
    symbols << clusters->clusterSymbol();
  if (auto *rings = dynamic_cast<QgsPointDisplacementRenderer *>(&renderer))
    symbols << rings->centerSymbol();
  symbols.removeAll(nullptr);
  return symbols;
}

} // namespace

void letMarkersStand(QgsSymbol &symbol) {
  for (int index = 0; index < symbol.symbolLayerCount(); ++index) {
    QgsSymbolLayer *part = symbol.symbolLayer(index);
    const QString type = part->layerType();
    if (part->subSymbol() && (type == "GeometryGenerator" || type == "CentroidFill"))
      letMarkersStand(*part->subSymbol());
    const auto *marker = dynamic_cast<QgsMarkerSymbolLayer *>(part);
    // QGIS must still know a mask by its class, and the arrow of a vector field is a line on the ground.
    if (!marker || type == "MaskMarker" || type == "VectorField")
      continue;
    auto standing = std::make_unique<StandingMarker>(*marker);
    standing->setEnabled(part->enabled());
    standing->setRenderingPass(part->renderingPass());
    compat::takeIdentity(*standing, *part);
    symbol.changeSymbolLayer(index, standing.release());
  }
}

void letMarkersStand(QgsMapLayer &layer) {
  if (auto *vector = qobject_cast<QgsVectorLayer *>(&layer); vector && vector->renderer()) {
    for (QgsSymbol *symbol : symbolsOfRenderer(*vector->renderer()))
      letMarkersStand(*symbol);
  }
  if (const auto *notes = qobject_cast<QgsAnnotationLayer *>(&layer)) {
    for (QgsAnnotationItem *item : notes->items()) {
      if (auto *marker = dynamic_cast<QgsAnnotationMarkerItem *>(item); marker && marker->symbol()) {
        std::unique_ptr<QgsMarkerSymbol> symbol(marker->symbol()->clone());
        letMarkersStand(*symbol);
        marker->setSymbol(symbol.release());
      }
    }
  }
}

} // namespace tl
