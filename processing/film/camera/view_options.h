#pragma once

#include "processing/film/camera/layer_survey.h"

/// Several kinds of camera share what is declared here.
namespace tl {

/// Returns the map units in a pixel for each 1 of a scale's denominator, at 96 dpi.
double pixelSizePerScaleIn(const QgsCoordinateReferenceSystem &crs);

/// Holds the first and the last time, in Unix seconds, of a clock that runs evenly through a film.
struct ClockOptions {
  std::optional<double> start;
  std::optional<double> end;

  /// Returns the clock for a film. What `start` and `end` leave open comes from the layers.
  Clock clockFor(Time duration, const Survey &layers) const;
};

} // namespace tl
