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

/// The first part of its labels' keys: the name of its table or file, which outlasts a new name, a filter and
/// a move.
QString tableNameOf(const QgsMapLayer &layer);
/// A key names a label in every plan of the same data. `thing` is a feature's id, a track's, or a text.
inline QString labelKey(const QString &table, const QString &thing) {
  return table + ':' + thing;
}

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
