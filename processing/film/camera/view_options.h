#pragma once

#include "processing/film/camera/layer_survey.h"

/// What several kinds of camera share.
namespace tl {

/// Returns the map units in a pixel for each 1 of a scale's denominator, at 96 dpi.
double pixelSizePerScaleIn(const QgsCoordinateReferenceSystem &crs);

/// The first and the last time, in Unix seconds, of a clock that runs evenly through a film.
struct ClockOptions {
  std::optional<double> start;
  std::optional<double> end;

  /// What the two leave open comes from the layers.
  Clock clockFor(Time duration, const Survey &layers) const;
};

} // namespace tl
