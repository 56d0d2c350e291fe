#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/animation/map_camera.h"
#include "processing/input/source/label_key.h"
#include "processing/run/run.h"

namespace tl {

// These functions give what every kind of source takes from its layer. Call them on the thread that owns it.

/// Returns a hash of the layer's data source, by which it is known again after it is renamed.
QString sourceKeyOf(const QgsMapLayer &layer);
/// Returns a hash of the layer's id, by which it is known again in the same project, whatever else changes.
QString sourceIdOf(const QgsMapLayer &layer);
/// Returns `sourceIdOf` the layer, or an empty text if the layer is not in the run's project.
QString projectIdOf(const QgsMapLayer &layer, const Run &run);

/// Returns the first part of the keys of a layer's labels. That is the name of its table or file, which
/// outlasts a new name, a filter and a move.
QString tableNameOf(const QgsMapLayer &layer);
/// Returns `tableNameOf` each of a film's layers, with a qualifier where two different sources have one name.
QStringList distinctTableNamesOf(const QList<const QgsMapLayer *> &layers);

QgsExpressionContext expressionsFor(const QgsMapLayer &layer, const Run &run);

/// Holds the range of scales at which a layer is drawn.
class ScaleRange {
public:
  explicit ScaleRange(const QgsMapLayer &layer);
  /// Returns the times of the film at which the camera's scale lies in the range.
  SpanSet whenShown(const MapCamera &camera, const KeyframeTree &tree) const;

private:
  /// These are the denominators of the two limits. A 0 means that there is no limit.
  double mZoomedIn;
  double mZoomedOut;
};

} // namespace tl
