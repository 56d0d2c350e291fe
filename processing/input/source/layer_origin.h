#pragma once

#include "core/events/keyframe_tree.h"
#include "processing/animation/map_camera.h"
#include "processing/input/source/label_key.h"
#include "processing/run/run.h"

namespace tl {

/// What every kind of source takes from its layer, on the thread that owns that.

/// Knows a source layer again after it is renamed.
QString sourceKeyOf(const QgsMapLayer &layer);
/// Knows it again in the same project, whatever else changes.
QString sourceIdOf(const QgsMapLayer &layer);
/// The same, or empty for a layer that is not in the run's project.
QString projectIdOf(const QgsMapLayer &layer, const Run &run);

/// The first part of its labels' keys: the name of its table or file, which outlasts a new name, a filter and
/// a move.
QString tableNameOf(const QgsMapLayer &layer);
/// Returns the same for each of a film's layers, with a qualifier where two different sources have one name.
QStringList distinctTableNamesOf(const QList<const QgsMapLayer *> &layers);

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
