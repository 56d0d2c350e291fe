#include "processing/video/cached_tile_layer.h"

#include "processing/animation/perspective.h"
#include "processing/input/overlay/cover.h"
#include "processing/input/tiles/zoom_steps.h"
#include "processing/video/glide/gliding_markers.h"
#include "processing/video/glide/pixels.h"
#include "processing/video/glide/standing_markers.h"

#include <qgsclipper.h>
#include <qgsexpressioncontextutils.h>
#include <qgsmaplayerrenderer.h>
#include <qgsrendercontext.h>

#include <QPainter>
#include <QScopeGuard>

namespace tl {
namespace {

/// No symbol is expected to reach farther from its feature than this many pixels.
constexpr double kSymbolReach = 64;
/// A tile's outline is followed for this many pixels beyond the view.
constexpr double kFarthestOutline = 10'000;

} // namespace

class CachedTileLayer::Renderer : public QgsMapLayerRenderer {
public:
  Renderer(CachedTileLayer &layer, QgsRenderContext &context)
      : QgsMapLayerRenderer(layer.id(), &context), mLayer(layer), mIsSeeThrough(layer.isSeeThrough()),
        mPerspective(Perspective::of(context)) {}

  bool forceRasterRender() const override { return mIsSeeThrough; }

  bool render() override {
    QgsRenderContext &context = *renderContext();
    if (mLayer.mBlend.share == 0) {
      drawAsAt(mLayer.mScale, context);
      return true;
    }
    try {
      // Each look gets a picture of its own. Laid over each other, what is clear in one would not fade.
      QImage picture = pictureAsAt(mLayer.mScale, context);
      pixels::blendInto(picture, pictureAsAt(mLayer.mBlend.otherScale, context), mLayer.mBlend.share);
      context.painter()->drawImage(QPointF(), picture);
    } catch (const std::bad_alloc &) {
      // QGIS would swallow the exception, and leave the layer out in silence.
      mErrors << QStringLiteral("out of memory");
    }
    return true;
  }

private:
  QImage pictureAsAt(double scale, QgsRenderContext &context) {
    QPainter *own = context.painter();
    QImage picture =
        blankImage(context.outputSize() * context.devicePixelRatio(), own->device()->logicalDpiX());
    picture.setDevicePixelRatio(context.devicePixelRatio());
    QPainter painter(&picture);
    painter.setRenderHints(own->renderHints());
    context.setPainter(&painter);
    const auto restore = qScopeGuard([&] { context.setPainter(own); });
    drawAsAt(scale, context);
    painter.end();
    return picture;
  }

  /// Draws the view with the tiles and the rules of a scale.
  void drawAsAt(double scale, QgsRenderContext &context) {
    const TileGrid &grid = mLayer.mCache->grid();
    mStyleLevel = grid.styleLevelAt(scale);
    auto zoom = std::make_unique<QgsExpressionContextScope>();
    setZoomVariables(*zoom, grid.zoomAt(scale), mStyleLevel, true);
    const QgsExpressionContextScopePopper zoomScope(context.expressionContext(), zoom.release());
#if _QGIS_VERSION_INT >= 33200
    for (int style = 0; style < int(mLayer.mRenderers.size()); ++style) {
      if (mLayer.mCache->styles()[style].layerName() == "background")
        mLayer.mRenderers[style].renderBackground(context);
    }
#endif
    for (const std::shared_ptr<const DrawableTile> &tile : mLayer.mTiles) {
      if (tile->id.level == grid.levelAt(scale))
        draw(*tile, context);
    }
    for (const std::shared_ptr<const DrawableTile> &tile : mLayer.mTiles) {
      if (tile->id.level == grid.levelAt(scale) && !mPerspective.isFlat())
        drawStandingParts(*tile, context);
    }
  }

  void draw(const DrawableTile &tile, QgsRenderContext &context) {
    const QTransform toScreen = context.mapToPixel().transform();
    const QRectF view(QPointF(), context.outputSize());
    QRegion inside;
    for (const QPolygonF &ring : tile.rings) {
      // Towards the edge of some maps, a tile grows beyond what whole pixels can count.
      QPolygonF onScreen = toScreen.map(ring);
      QgsClipper::trimPolygon(onScreen, QgsRectangle(view).buffered(kFarthestOutline));
      inside ^= QRegion(onScreen.toPolygon());
    }
    if (!view.intersects(inside.boundingRect()))
      return;
    const QRectF near =
        (view & inside.boundingRect()).adjusted(-kSymbolReach, -kSymbolReach, kSymbolReach, kSymbolReach);
    const QgsScopedQPainterState state(context.painter());
    context.painter()->setClipRegion(inside, Qt::IntersectClip);
    for (const DrawableTile::Part &part : tile.parts) {
      if (context.renderingStopped() || !mLayer.mCache->styles()[part.style].isActive(mStyleLevel) ||
          stands(part))
        continue;
      QVector<QgsFeature> features;
      for (int i = 0; i < part.features.size(); ++i) {
        const QRectF bounds = toScreen.mapRect(part.bounds[i].toRectF()).adjusted(-1, -1, 1, 1);
        if (bounds.intersects(near) && !liesBesideTiltedView(bounds, view))
          features << part.features[i];
      }
      if (features.isEmpty() && !part.features.isEmpty())
        continue;
      drawPart(tile, part, features, inside.boundingRect(), context);
    }
  }

  /// A flat picture is as wide as a tilted view only along its top, so its lower corners are not seen.
  bool liesBesideTiltedView(const QRectF &bounds, const QRectF &picture) const {
    if (mPerspective.isFlat())
      return false;
    const QRectF reach = bounds + QMarginsF(1, 1, 1, 1) * kSymbolReach;
    return mPerspective.toScreen(reach.topRight()).x() < mPerspective.toScreen(picture.topLeft()).x() ||
           mPerspective.toScreen(reach.topLeft()).x() > mPerspective.toScreen(picture.topRight()).x();
  }

  bool stands(const DrawableTile::Part &part) const {
    return !mPerspective.isFlat() &&
           mLayer.mCache->styles()[part.style].geometryType() == compat::kPointGeometry;
  }

  /// A standing symbol covers much of the ground behind it, which may be another tile's. So it is not cut at
  /// the edge of its tile, and only the tile in which it stands draws it.
  void drawStandingParts(const DrawableTile &tile, QgsRenderContext &context) {
    for (const DrawableTile::Part &part : tile.parts) {
      if (context.renderingStopped() || !stands(part) ||
          !mLayer.mCache->styles()[part.style].isActive(mStyleLevel))
        continue;
      QVector<QgsFeature> features;
      for (int i = 0; i < part.features.size(); ++i) {
        const auto holdsIt = [&](const QPolygonF &ring) {
          return ring.containsPoint(part.bounds[i].center().toQPointF(), Qt::OddEvenFill);
        };
        if (std::count_if(tile.rings.begin(), tile.rings.end(), holdsIt) % 2 == 1)
          features << part.features[i];
      }
      if (!features.isEmpty())
        drawPart(tile, part, features, QRect(QPoint(), context.outputSize()), context);
    }
  }

  void drawPart(const DrawableTile &tile, const DrawableTile::Part &part, const QVector<QgsFeature> &features,
                const QRect &pixelsOfTile, QgsRenderContext &context) {
    // QGIS 3.22 takes the style's level from the tile's.
    QgsVectorTileRendererData data(QgsTileXYZ(tile.id.column, tile.id.row, mStyleLevel));
    data.setTilePolygon(QPolygon(pixelsOfTile.adjusted(-1, -1, 1, 1)));
    data.setFields({{mLayer.mCache->styles()[part.style].layerName(), part.fields}});
    data.setFeatures({{part.subLayer, features}});
    mLayer.mRenderers[part.style].renderTile(data, context);
  }

  CachedTileLayer &mLayer;
  int mStyleLevel = 0; ///< The look that is being drawn has this level.
  bool mIsSeeThrough;
  Perspective mPerspective;
};

/// The layer has no CRS, so QGIS takes its features to be in that of the map.
CachedTileLayer::CachedTileLayer(const QgsMapLayer &original, std::shared_ptr<TileCache> cache)
    : StandInLayer(original), mCache(std::move(cache)), mRenderers(mCache->styles().size()) {
  for (std::size_t index = 0; index < mRenderers.size(); ++index) {
    const QgsVectorTileBasicRendererStyle style = mCache->styles()[int(index)];
    letMarkersGlide(*style.symbol());
    letMarkersStand(*style.symbol());
    mRenderers[index].setStyles({style});
  }
  QgsMapLayer::setOpacity(original.opacity());
}

void CachedTileLayer::prepareFor(const QgsMapSettings &view, const std::vector<double> &zooms,
                                 const Control &control) {
  mScale = view.scale();
  mBlend = mCache->looks().blendAt(mScale, zooms);
  std::set<int> levels{mCache->grid().levelAt(mScale)};
  if (mBlend.share > 0)
    levels.insert(mCache->grid().levelAt(mBlend.otherScale));
  mTiles = isInScaleRange(mScale) ? mCache->tilesIn(view, levels, control) : decltype(mTiles)();
}

QgsMapLayerRenderer *CachedTileLayer::createMapRenderer(QgsRenderContext &context) {
  return std::make_unique<Renderer>(*this, context).release();
}

} // namespace tl
