#include "processing/video/tile_cache.h"

#include "processing/animation/perspective.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/qgis/edge/map_edge.h"

#include <qgscurve.h>
#include <qgscurvepolygon.h>
#include <qgssymbol.h>
#include <qgsvectortilelayer.h>

namespace tl {
namespace {

/// This many tiles are kept beside those in view. More would save decoding in a film that comes back, and
/// take memory.
constexpr std::size_t kSpareTiles = 32;
/// In a tile below the level `kFirstStraightLevel`, long sides bend in another projection. So they are cut
/// into shorter ones, of which `kSidesOfBentTile` make the tile's width.
constexpr int kFirstStraightLevel = 8;
constexpr int kSidesOfBentTile = 32;

QList<QgsVectorTileBasicRendererStyle> stylesOf(const QgsVectorTileLayer &layer) {
  QList<QgsVectorTileBasicRendererStyle> drawn;
  for (const auto &style : dynamic_cast<const QgsVectorTileBasicRenderer &>(*layer.renderer()).styles()) {
    if (style.isEnabled() && style.symbol())
      drawn << style;
  }
  return drawn;
}

TileFields fieldsUsedBy(const QList<QgsVectorTileBasicRendererStyle> &styles) {
  TileFields fields;
  for (const QgsVectorTileBasicRendererStyle &style : styles)
    fields[style.layerName()] += QgsExpression(style.filterExpression()).referencedColumns() +
                                 style.symbol()->usedAttributes(QgsRenderContext());
  return fields;
}

/// Returns the bounds of a shape, and makes QGIS cache those of each ring now. Otherwise two threads might do
/// that at once later.
QgsRectangle rememberedBoundsOf(const QgsGeometry &shape) {
  for (auto part = shape.const_parts_begin(); part != shape.const_parts_end(); ++part) {
    const auto *polygon = qgsgeometry_cast<const QgsCurvePolygon *>(*part);
    for (int ring = 0; polygon && ring < polygon->numInteriorRings(); ++ring)
      polygon->interiorRing(ring)->boundingBox();
  }
  return shape.boundingBox();
}

} // namespace

bool TileCache::canHold(const QgsVectorTileLayer &layer) {
  return layer.isValid() && dynamic_cast<const QgsVectorTileBasicRenderer *>(layer.renderer());
}

TileCache::TileCache(QgsVectorTileLayer &layer, const QgsExpressionContext &expressions)
    : mStyles(stylesOf(layer)), mExpressions(expressions), mReader(layer, fieldsUsedBy(mStyles)),
      mLooks(mReader.grid(), mStyles) {
  for (QgsVectorTileBasicRendererStyle &style : mStyles) {
    const QString filter = style.filterExpression();
    mFilters << (mentionsView(filter) ? QString() : filter);
    style.setFilterExpression(mentionsView(filter) ? filter : QString());
  }
}

/// The first and the last level of tiles may be drawn at other zooms than their own.
bool TileCache::mayDraw(const QgsVectorTileBasicRendererStyle &style, int level) const {
  return (style.minZoomLevel() <= level || level == grid().mostLevel()) &&
         (style.maxZoomLevel() < 0 || style.maxZoomLevel() >= level || level == grid().leastLevel());
}

std::shared_ptr<const DrawableTile> TileCache::prepared(const Tile &tile, const QgsMapSettings &view) {
  if (tile.isAbsent)
    return nullptr;
  MapEdge edge(grid().crs(), view.destinationCrs(), view.transformContext());
  const QgsRectangle extent = grid().extentOf(tile.id);
  const bool bends = tile.id.level < kFirstStraightLevel && grid().crs() != view.destinationCrs();
  const auto toMap = [&](const QgsGeometry &shape) {
    const bool hasSides = shape.type() != compat::kPointGeometry;
    return edge.toMap(bends && hasSides ? shape.densifyByDistance(extent.width() / kSidesOfBentTile) : shape);
  };
  auto drawable = std::make_shared<DrawableTile>(DrawableTile{.id = tile.id, .rings = {}, .parts = {}});
  for (const QgsGeometry &piece : toMap(QgsGeometry::fromRect(extent)).asGeometryCollection()) {
    for (const QgsPolylineXY &ring : piece.asPolygon())
      drawable->rings << QgsGeometry::fromPolylineXY(ring).asQPolygonF();
  }
  std::map<const QgsFeature *, QgsFeature> projected;
  for (int index = 0; index < mStyles.size(); ++index) {
    const QgsVectorTileBasicRendererStyle &style = mStyles.at(index);
    if (!mayDraw(style, tile.id.level))
      continue;
    if (style.layerName() == "background")
      drawable->parts.push_back(
          {.style = index, .subLayer = style.layerName(), .fields = {}, .features = {}, .bounds = {}});
    for (auto layer = tile.features.begin(); layer != tile.features.end(); ++layer) {
      if (!style.layerName().isEmpty() && style.layerName() != layer.key())
        continue;
      DrawableTile::Part part{.style = index,
                              .subLayer = layer.key(),
                              .fields = tile.fields[layer.key()],
                              .features = {},
                              .bounds = {}};
      mExpressions.setFields(layer->isEmpty() ? part.fields : layer->front().fields());
      QgsExpression filter(mFilters[index]);
      filter.prepare(&mExpressions);
      for (const QgsFeature &feature : layer.value()) {
        mExpressions.setFeature(feature);
        const compat::GeometryType type = feature.geometry().type();
        if ((type != style.geometryType() && type != compat::kPolygonGeometry) ||
            (filter.isValid() && !filter.evaluate(&mExpressions).toBool()))
          continue;
        const auto [onMap, isNew] = projected.try_emplace(&feature, feature);
        if (isNew)
          onMap->second.setGeometry(toMap(feature.geometry()));
        if (onMap->second.geometry().isEmpty())
          continue;
        part.features << onMap->second;
        part.bounds.push_back(rememberedBoundsOf(onMap->second.geometry()));
      }
      if (!part.features.isEmpty())
        drawable->parts.push_back(std::move(part));
    }
  }
  return drawable;
}

std::vector<std::shared_ptr<const DrawableTile>>
TileCache::tilesIn(const QgsMapSettings &view, const std::set<int> &levels, const Control &control) {
  std::set<TileId> seen;
  for (const QgsMapSettings &strip : stripsOfGroundIn(view)) {
    for (const int level : levels)
      grid().addTilesIn(strip, level, seen);
  }
  const std::lock_guard lock(mMutex);
  std::set<TileId> missing = seen;
  std::erase_if(missing, [&](TileId id) { return mTiles.contains(id); });
  if (!missing.empty())
    mReader.readSome(missing, {control.isCancelled, {}},
                     [&](const Tile &tile) { mTiles[tile.id].tile = prepared(tile, view); });
  ++mFrames;
  std::vector<std::shared_ptr<const DrawableTile>> tiles;
  for (const TileId id : seen) {
    mTiles[id].lastUse = mFrames;
    if (mTiles[id].tile)
      tiles.push_back(mTiles[id].tile);
  }
  while (mTiles.size() > seen.size() + kSpareTiles)
    mTiles.erase(
        std::ranges::min_element(mTiles, {}, [](const auto &entry) { return entry.second.lastUse; }));
  return tiles;
}

} // namespace tl
