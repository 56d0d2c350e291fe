#pragma once

#include "core/run/control.h"
#include "processing/measure/label_life.h"
#include "processing/measure/measured_scene.h"
#include "processing/names/name.h"

namespace tl {

class KeyframeTree;

/// Keeps the names of a layer's lines and areas until all are read, since merged lines share their places.
class NameCollector {
public:
  NameCollector(double padding, bool followsZoom) : mPadding(padding), mFollowsZoom(followsZoom) {}

  /// `shape` is in the map CRS, and `footprint` needs no anchor.
  void add(const LabelLife &life, QgsGeometry shape, Footprint footprint, Caption caption);
  void moveInto(MeasuredScene &labels, const KeyframeTree &tree, const Control &control);

private:
  double mPadding;
  bool mFollowsZoom;
  /// Two lists in step.
  std::vector<Name> mNames;
  std::vector<Caption> mCaptions;
};

} // namespace tl
