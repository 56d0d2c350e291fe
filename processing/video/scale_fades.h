#pragma once

#include "processing/animation/map_camera.h"

#include <map>

namespace tl {

/// This class fades layers in and out as a zoom takes them into their scale ranges and out again.
class ScaleFades {
public:
  /// The constructor must run on the thread that owns the layers.
  ScaleFades(const QList<QgsMapLayer *> &layers, double seconds);

  /// Returns the opacity at that time, from 0 to 1, of each layer that has a scale range.
  std::map<const QgsMapLayer *, double> at(Time time, const MapCamera &camera) const;

private:
  struct Range {
    const QgsMapLayer *layer = nullptr;
    /// The ends are scale denominators. `finest` belongs to the range, and `coarsest` does not.
    double finest = 0;
    double coarsest = HUGE_VAL;
    /// These say whether another layer's range begins where this one ends.
    bool handsOverFiner = false;
    bool handsOverCoarser = false;

    bool holds(double scale) const { return scale >= finest && scale < coarsest; }
    bool handsOverAt(double scale) const { return scale < finest ? handsOverFiner : handsOverCoarser; }
  };

  std::vector<Range> mRanges;
  /// A fade lasts this many milliseconds.
  double mLength;
};

} // namespace tl
