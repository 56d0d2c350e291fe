#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/animation/map_camera.h"
#include "processing/run/run.h"

namespace tl {

/// What every kind of source takes from its layer, on the thread that owns that.

/// Knows a source layer again after it is renamed.
QString sourceKeyOf(const QgsMapLayer &layer);
/// Knows it again in the same project, whatever else changes.
QString sourceIdOf(const QgsMapLayer &layer);
/// The same, or empty for a layer that is not in the run's project.
QString projectIdOf(const QgsMapLayer &layer, const Run &run);

QgsExpressionContext expressionsFor(const QgsMapLayer &layer, const Run &run);

/// The scales at which a layer is drawn.
class ScaleRange {
public:
  explicit ScaleRange(const QgsMapLayer &layer);
  SpanSet whenShown(const MapCamera &camera, const KeyframeTree &tree) const;

private:
  /// Denominators; 0 is no limit.
  double mZoomedIn;
  double mZoomedOut;
};

} // namespace tl
