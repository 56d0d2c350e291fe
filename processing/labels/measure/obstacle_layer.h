#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/labels/measure/label_history.h"

namespace tl {

/// A layer of OBSTACLES. Its features are in the way only while QGIS draws them.
class ObstacleLayer {
public:
  /// On the thread that owns the layer.
  ObstacleLayer(const ChosenLayer &chosen, const Run &run);

  VectorSource &source() { return mSource; }
  /// Gets a feature, and a call that tells when it is drawn.
  using Visit = std::function<void(const QgsFeature &, const std::function<SpanSet()> &)>;
  void forEachFeature(const MapCamera &camera, const KeyframeTree &tree, const Run &run,
                      const Control &control, const Visit &visit);

private:
  VectorSource mSource;
  std::unique_ptr<LabelProbe> mRenderer; ///< Null if it treats all features alike.
};

} // namespace tl
