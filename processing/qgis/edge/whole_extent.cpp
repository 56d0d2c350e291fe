#include "processing/qgis/edge/whole_extent.h"

#include "processing/qgis/edge/map_edge.h"

#include <qgsfeaturerenderergenerator.h>
#include <qgsrendercontext.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

constexpr auto kWidenerName = "temporal_labeling_whole_extent";

/// This renderer draws nothing. It runs before the layer's own and shares its context, so it can widen the
/// extent that the other one draws.
class ExtentWidener : public QgsFeatureRenderer {
public:
  explicit ExtentWidener(const QgsRectangle &whole) : QgsFeatureRenderer(kWidenerName), mWhole(whole) {}

  QgsFeatureRenderer *clone() const override { return std::make_unique<ExtentWidener>(mWhole).release(); }
  QgsSymbol *symbolForFeature(const QgsFeature &, QgsRenderContext &) const override { return nullptr; }
  QSet<QString> usedAttributes(const QgsRenderContext &) const override { return {}; }

  void modifyRequestExtent(QgsRectangle &own, QgsRenderContext &context) override {
    const QgsCoordinateTransform toMap = context.coordinateTransform();
    const QgsReferencedRectangle view(context.mapExtent(), toMap.destinationCrs());
    if (seesEdgeOfLayerCrs(view, toMap.sourceCrs(), toMap.context())) {
      context.setExtent(mWhole);
      context.setFlag(Qgis::RenderContextFlag::ApplyClipAfterReprojection);
    }
    // For itself, this renderer asks for a spot beside the layer, so that no feature is read twice.
    own = QgsRectangle::fromCenterAndSize({mWhole.xMaximum() + 1, mWhole.yMaximum() + 1}, 1, 1);
  }

private:
  QgsRectangle mWhole;
};

class ExtentWidenerSource : public QgsFeatureRendererGenerator {
public:
  explicit ExtentWidenerSource(const QgsRectangle &whole) : mWhole(whole) {}

  QString id() const override { return kWidenerName; }
  double level() const override { return -1; }
  QgsFeatureRenderer *createRenderer() const override { return ExtentWidener(mWhole).clone(); }

private:
  QgsRectangle mWhole;
};

} // namespace

void drawWholeExtentAtEdges(QgsVectorLayer &layer) {
  // The margin gives one point an area, and allows for an extent that a database has only estimated.
  const QgsRectangle extent = layer.extent();
  const double margin = 1 + std::max(extent.width(), extent.height()) / 10;
  layer.addFeatureRendererGenerator(std::make_unique<ExtentWidenerSource>(extent.buffered(margin)).release());
}

} // namespace tl
