#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/measure/label_history.h"

namespace tl {

/// This is a layer of the parameter OBSTACLES. Its features are in the way only while QGIS draws them.
class ObstacleLayer {
public:
  /// The constructor must run on the thread that owns the layer.
  ObstacleLayer(const ChosenLayer &chosen, const Run &run);

  VectorSource &source() { return mSource; }
  /// Gives the rows the times at which the film has them, in place of those of the layer's temporal settings.
  void setSpansOfRows(QHash<QgsFeatureId, Span> spans) { mSpansOfRows = std::move(spans); }
  /// A visitor gets a feature, and a function that works out when the feature is drawn.
  using Visit = std::function<void(const QgsFeature &, const std::function<SpanSet()> &)>;
  void forEachFeature(const MapCamera &camera, const KeyframeTree &tree, const Run &run,
                      const Control &control, const Visit &visit);

private:
  VectorSource mSource;
  /// This is null if the layer's renderer treats all features alike.
  std::unique_ptr<LabelProbe> mRenderer;
  QHash<QgsFeatureId, Span> mSpansOfRows;
};

} // namespace tl
