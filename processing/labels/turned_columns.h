#pragma once

#include "processing/basics/animation.h"
#include "processing/basics/map_crs.h"
#include "processing/labels/map_labels.h"

namespace tl {

/// The columns of labels that turn with the map. A table without such labels has none.
class TurnedColumns {
public:
  TurnedColumns(bool hasTurned, bool hasCurved, const MapCamera &camera,
                const QgsCoordinateTransformContext &transforms);

  const QgsFields &fields() const { return mFields; }
  QgsAttributes cellsOf(const Label &label, const Caption &caption) const;

private:
  QString degreesPerUnitAt(Point position) const;

  QgsFields mFields;
  MapProjection mToDegrees;
  double mStep; ///< Map units, about the length of a label.
};

/// The upright box that holds a turning label all through a span.
Box sweptBoxOf(const Label &label, const Camera &camera, Span span);

} // namespace tl
