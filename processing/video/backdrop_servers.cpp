#include "processing/video/backdrop_servers.h"

namespace tl {
namespace {

/// Returns a test that fails for the raster tiles which lie far from all views of the camera.
ServerWatch::MayBeOurs nearGroundOf(const MapCamera &camera, const QgsMapLayer &layer) {
  QgsRectangle ground;
  // Bounds that are brought into another CRS may lose a part, and then a tile of ours would not be watched.
  if (camera.crs == layer.crs())
    ground = camera.ground();
  return [ground](const QNetworkRequest &request) {
    // QGIS notes a raster tile's extent in its request.
    const QRectF tile = request.attribute(QNetworkRequest::Attribute(QNetworkRequest::User + 2)).toRectF();
    // A patch reaches a little beyond the view.
    constexpr double kSpareTilesAround = 2;
    return ground.isEmpty() || !tile.isValid() ||
           QgsRectangle(tile).buffered(kSpareTilesAround * tile.width()).intersects(ground);
  };
}

QString countText(qint64 count) {
  return QLocale(QLocale::English).toString(count);
}

} // namespace

BackdropServers::BackdropServers(const Backdrop &backdrop, const MapCamera &camera, const Run &run)
    : mTileCaches(backdrop.tileCaches()), mPatches(backdrop.patchCaches()) {
  for (QgsMapLayer *layer : backdrop.layers()) {
    for (const LayerServer &server : LayerServer::allOf(*layer))
      mPolicyWarnings << server.policyWarning();
    if (!mTileCaches.contains(layer) || backdrop.labelsOf(*layer))
      mWatched.push_back({.layer = layer, .mayBeOurs = nearGroundOf(camera, *layer)});
    if (RasterTileCount::isNeededFor(*layer))
      mCounts.emplace_back(*qobject_cast<QgsRasterLayer *>(layer),
                           mPatches.contains(layer) ? mPatches.at(layer) : nullptr, camera,
                           run.context().transformContext());
  }
  mPolicyWarnings.removeAll({});
  mPolicyWarnings.removeDuplicates();
}

void BackdropServers::checkBeforeFrames(const FramesToDraw &frames, int mostTiles, const MapCamera &camera,
                                        const Run &run) const {
  for (const QString &warning : mPolicyWarnings)
    run.warn(warning);
  for (const RasterTileCount &counter : mCounts) {
    const qint64 count = counter.tilesFor(frames, camera, run.step({}, 0, 0));
    const QString need = count > RasterTileCount::kMostCounted
                             ? Text::tr("The film needs more than %1 tiles from the server of “%2”.")
                                   .arg(countText(RasterTileCount::kMostCounted), counter.layerName())
                             : Text::tr("The film needs about %1 tiles from the server of “%2”.")
                                   .arg(countText(count), counter.layerName());
    if (count > mostTiles)
      fail(need + ' ' +
           Text::tr(
               "The limit is %1. Lower SIZE, zoom out, or export a part with FROM and TO. If the server's "
               "terms allow so many, raise MAX_TILES.")
               .arg(countText(mostTiles)));
    run.info(need);
  }
}

void BackdropServers::checkAfterFrames(ServerWatch &watch, const Run &run) const {
  for (const auto &[layer, patches] : mPatches) {
    if (patches->hasHadPixels())
      watch.noteTilesOf(layer);
  }
  watch.checkRefusals();
  QStringList warnings = watch.warnings();
  for (const auto &[layer, cache] : mTileCaches) {
    cache->reader().checkRefusals();
    warnings << cache->reader().warningsOfAbsence();
  }
  warnings.sort();
  warnings.removeDuplicates();
  for (const QString &warning : std::as_const(warnings))
    run.warn(warning);
}

} // namespace tl
