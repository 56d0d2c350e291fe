#include "processing/qgis/edge/cut_layer.h"

#include "processing/qgis/edge/cut_features.h"
#include "processing/qgis/edge/whole_extent.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/qgis/stand_in_layer.h"

#include <QPointer>

namespace tl {
namespace {

/// A film that is wider than this many metres has coarse tiles, which may reach to the edge of the map.
constexpr double kWidestLocalFilm = 500'000;

} // namespace

bool tilesNeedCut(const QgsMapLayer &tiles, const QgsReferencedRectangle &ground,
                  const QgsCoordinateTransformContext &context) {
  const double metres =
      ground.width() * QgsUnitTypes::fromUnitToUnitFactor(ground.crs().mapUnits(), compat::kMetres);
  return tiles.crs() != ground.crs() &&
         (metres > kWidestLocalFilm || seesEdgeOfLayerCrs(ground, tiles.crs(), context));
}

std::unique_ptr<QgsVectorLayer> cutLayerFor(QgsVectorLayer &original, const QgsReferencedRectangle &ground,
                                            const QgsCoordinateTransformContext &context) {
  if (!original.isValid() || !original.isSpatial() || original.crs() == ground.crs())
    return nullptr;
  MapEdge edge(original.crs(), ground.crs(), context);
  const bool hasShapesToCut =
      original.geometryType() != compat::kPointGeometry && edge.mayCut(original.extent());
  if (!hasShapesToCut && !seesEdgeOfLayerCrs(ground, original.crs(), context))
    return nullptr;

  const auto makeSource = [whole = QPointer(&original),
                           cutter = std::make_shared<FeatureCutter>(std::move(edge))] {
    return cutFeaturesOf(whole, cutter);
  };
  std::unique_ptr<QgsVectorLayer> layer = standInLayerFor(original, original.fields(), makeSource, context);
  drawWholeExtentAtEdges(*layer);
  return layer;
}

} // namespace tl
