#pragma once

#include "core/run/control.h"
#include "processing/labels/label_life.h"
#include "processing/labels/map_labels.h"
#include "processing/names/name.h"

namespace tl {

class KeyframeTree;

/// Keeps the names of a layer's lines and areas until all are read, since merged lines share their places.
class NameCollector {
public:
  NameCollector(double padding, bool followsZoom) : mPadding(padding), mFollowsZoom(followsZoom) {}

  /// `shape` is in the map CRS, and `label` needs no anchor.
  void add(const LabelLife &life, QgsGeometry shape, Label label, Caption caption);
  void moveInto(MapLabels &labels, const KeyframeTree &tree, const Control &control);

private:
  double mPadding;
  bool mFollowsZoom;
  /// Two lists in step.
  std::vector<Name> mNames;
  std::vector<Caption> mCaptions;
};

} // namespace tl
