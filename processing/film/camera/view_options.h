#pragma once

#include "processing/film/camera/layer_survey.h"

/// The options that all kinds of camera share.
namespace tl {

void declareFrame(const Parameters &parameters);
void declareViewSize(const Parameters &parameters);
/// In pixels.
QSize viewSizeOf(const Run &run);

/// CRS, which must be projected. Invalid if it is not set.
QgsCoordinateReferenceSystem projectedCrsOf(const Run &run);
/// Map units for each 1 of a scale's denominator, at 96 dpi.
double pixelSizePerScaleIn(const QgsCoordinateReferenceSystem &crs);

/// START_TIME and END_TIME, for a clock that runs evenly through a film.
struct ClockOptions {
  static void declare(const Parameters &parameters);
  explicit ClockOptions(const Run &run)
      : start(run.unixSeconds("START_TIME")), end(run.unixSeconds("END_TIME")) {}

  /// What they leave open comes from the layers.
  Clock clockFor(Time duration, const Survey &layers) const;

  std::optional<double> start;
  std::optional<double> end;
};

} // namespace tl
