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

  /// Replaces the feature's geometry with its pieces, if the edge of the map cuts it.
  void cut(QgsFeature &feature);

private:
  struct Known {
    /// These are the bounds of the uncut shape. They tell when an id has come to mean another shape.
    QgsRectangle bounds;
    std::optional<QgsGeometry> pieces;
  };

  std::mutex mMutex;
  MapEdge mEdge;
  QHash<QgsFeatureId, Known> mKnown;
};

/// Returns a snapshot of a layer's features, which any thread may read and which cuts each as it is read. The
/// layer may be null.
std::unique_ptr<QgsAbstractFeatureSource> cutFeaturesOf(const QgsVectorLayer *layer,
                                                        std::shared_ptr<FeatureCutter> cutter);

} // namespace tl
