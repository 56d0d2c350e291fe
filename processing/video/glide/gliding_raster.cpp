#include "processing/video/glide/gliding_raster.h"

#include "processing/animation/perspective.h"
#include "processing/video/glide/pixels.h"

#include <qgsmaplayerrenderer.h>

#include <QPainter>

namespace tl {

class GlidingRaster::Renderer : public QgsMapLayerRenderer {
public:
  Renderer(GlidingRaster &layer, QgsRenderContext &context)
      : QgsMapLayerRenderer(layer.id(), &context), mLayer(layer), mIsSeeThrough(layer.isSeeThrough()),
        mMesh(Mesh::of(context)) {
    if (mMesh) {
      // A band of a tilted view is finer or coarser than the frame, but gets the same levels as that.
      const Point pixel = mMesh->pixelInMiddle() * (context.devicePixelRatio() / layer.mResolution);
      for (const auto &[level, weight] : layer.mPatches->levelsFor(pixel, layer.mResolution, layer.mZooms))
        mLevels.push_back({.level = level, .weight = weight});
      mBounds = boundsOfPatch(context);
    }
    if (!mMesh || !std::ranges::all_of(mLevels, [&](const Weighed &own) {
          return layer.mPatches->canHold(mBounds, own.level);
        }))
      mPlain.reset(layer.mPlain->createMapRenderer(context));
  }

  bool forceRasterRender() const override { return mIsSeeThrough; }
  QgsFeedback *feedback() const override { return mPlain ? mPlain->feedback() : mFeedback.get(); }

  bool render() override {
    if (mPlain) {
      mPlain->render();
      mErrors = mPlain->errors();
    } else if (mMesh) {
      draw(*mMesh, *renderContext()->painter());
      mErrors = mFeedback->errors();
    }
    return !feedback()->isCanceled();
  }

private:
  struct Weighed {
    RasterPatchCache::Level level;
    double weight = 0;
    std::shared_ptr<const RasterPatch> patch = {};
  };

  /// All parts of a tilted view ask for one patch, since each would else push the other's out of the cache.
  QgsRectangle boundsOfPatch(const QgsRenderContext &context) const {
    QgsRectangle bounds = mMesh ? mMesh->bounds() : QgsRectangle();
    try {
      if (mLayer.mTiltedGround)
        bounds.combineExtentWith(context.coordinateTransform().transformBoundingBox(
            *mLayer.mTiltedGround, Qgis::TransformDirection::Reverse));
    } catch (const QgsCsException &) { // NOLINT(bugprone-empty-catch): the part's own bounds will do.
    }
    return bounds;
  }

  void draw(const Mesh &mesh, QPainter &painter) {
    RasterPatchCache &patches = *mLayer.mPatches;
    for (Weighed &own : mLevels)
      own.patch = patches.patchFor(mBounds, own.level, *mFeedback, mLayer.mFailures);
    std::erase_if(mLevels, [](const Weighed &own) { return !own.patch; });
    const QgsScopedQPainterState state(&painter);
    painter.setWorldTransform(painter.deviceTransform().inverted(), /*combine=*/true);
    QImage band(mesh.size().width() + Mesh::kStep, Mesh::kStep, QImage::Format_ARGB32_Premultiplied);
    QImage other = band.copy();
    for (int row = 0; !mLevels.empty() && row * Mesh::kStep < mesh.size().height(); ++row) {
      mesh.sample(*mLevels[0].patch, patches.isSmooth(), row, band);
      if (mLevels.size() > 1) {
        mesh.sample(*mLevels[1].patch, patches.isSmooth(), row, other);
        pixels::blendInto(band, other, mLevels[1].weight / (mLevels[0].weight + mLevels[1].weight));
      }
      painter.drawImage(0, row * Mesh::kStep, band);
    }
  }

  GlidingRaster &mLayer;
  bool mIsSeeThrough;
  std::optional<Mesh> mMesh;
  /// The patches must hold this part of the raster.
  QgsRectangle mBounds;
  std::vector<Weighed> mLevels;
  std::unique_ptr<QgsMapLayerRenderer> mPlain;
  std::unique_ptr<QgsRasterBlockFeedback> mFeedback = std::make_unique<QgsRasterBlockFeedback>();
};

GlidingRaster::GlidingRaster(std::unique_ptr<QgsMapLayer> plain, std::shared_ptr<RasterPatchCache> patches)
    : StandInLayer(*plain), mPlain(plain.release()), mPatches(std::move(patches)) {
  mPlain->setParent(this);
  setCrs(mPlain->crs());
  QgsPluginLayer::setExtent(mPlain->extent());
}

void GlidingRaster::prepareFor(const QgsMapSettings &view, std::vector<double> zooms,
                               std::function<qint64()> failures) {
  mResolution = view.devicePixelRatio();
  mTiltedGround.reset();
  if (const Perspective perspective = Perspective::of(view); !perspective.isFlat()) {
    const QRectF ground = perspective.groundUnder(QRectF(QPointF(), view.outputSize()));
    mTiltedGround = partOfMap(view, ground.toAlignedRect()).visibleExtent();
  }
  mZooms = std::move(zooms);
  mFailures = std::move(failures);
}

QgsMapLayerRenderer *GlidingRaster::createMapRenderer(QgsRenderContext &context) {
  return std::make_unique<Renderer>(*this, context).release();
}

} // namespace tl
