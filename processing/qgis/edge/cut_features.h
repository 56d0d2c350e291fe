#pragma once

#include "processing/qgis/edge/map_edge.h"

#include <qgsfeatureiterator.h>

#include <mutex>

class QgsVectorLayer;

namespace tl {

/// Cuts the features of one layer, and remembers the pieces from frame to frame. Any thread may use it.
class FeatureCutter {
public:
  explicit FeatureCutter(MapEdge edge) : mEdge(std::move(edge)) {}

  void cut(QgsFeature &feature);

private:
  struct Known {
    QgsRectangle bounds; ///< They tell when an id has come to mean another shape.
    std::optional<QgsGeometry> pieces;
  };

  std::mutex mMutex;
  MapEdge mEdge;
  QHash<QgsFeatureId, Known> mKnown;
};

/// The features that a layer has now, for any thread to read. The layer may be null.
std::unique_ptr<QgsAbstractFeatureSource> cutFeaturesOf(const QgsVectorLayer *layer,
                                                        std::shared_ptr<FeatureCutter> cutter);

} // namespace tl
