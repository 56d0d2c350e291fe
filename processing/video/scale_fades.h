#pragma once

#include "processing/animation/map_camera.h"

#include <map>

namespace tl {

/// Fades layers in and out as a zoom takes them into their scale ranges and out again.
class ScaleFades {
public:
  /// On the thread that owns the layers.
  ScaleFades(const QList<QgsMapLayer *> &layers, double seconds);

  /// For each layer that has a range.
  std::map<const QgsMapLayer *, double> at(Time time, const MapCamera &camera) const;

private:
  struct Range {
    const QgsMapLayer *layer = nullptr;
    double finest = 0; ///< Scale denominators, of which only this is in the range.
    double coarsest = HUGE_VAL;
    /// Whether another layer's range begins where this one ends.
    bool handsOverFiner = false;
    bool handsOverCoarser = false;

    bool holds(double scale) const { return scale >= finest && scale < coarsest; }
    bool handsOverAt(double scale) const { return scale < finest ? handsOverFiner : handsOverCoarser; }
  };

  std::vector<Range> mRanges;
  double mLength; ///< Milliseconds.
};

} // namespace tl
