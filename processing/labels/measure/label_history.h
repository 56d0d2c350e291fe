#pragma once

#include "core/model/span_set.h"
#include "processing/labels/measure/label_probe.h"

namespace tl {

/// A feature that stands for a label from its time on: one for a still label, a fix each for a moving one.
struct Version {
  Time from = -kNever;
  QgsFeature feature;
};

/// A span in which QGIS gives a feature the same labels.
struct Phase {
  Span span;
  std::shared_ptr<const Measurements> measurements;
};

/// Follows a feature's labels through the animation. It looks at the moments where they can change, and finds
/// the millisecond of each change by halving.
class LabelHistory {
public:
  /// `featureCount` tells how densely a text that depends on the time can be sampled.
  LabelHistory(LabelProbe &source, const MapCamera &camera, double featureCount);

  /// Begins with a feature, whose versions are in time order and must outlive the calls to `during`.
  void follow(std::span<const Version> versions);
  /// In time order, and covering the windows.
  std::vector<Phase> during(const SpanSet &windows, const Control &control);

private:
  using Known = std::shared_ptr<const Measurements>;

  std::vector<Time> momentsIn(Span window) const;
  Known at(Time time);
  /// Adds the phases from `span.start`, where the labels are `first`, up to `span.end`, where they are
  /// `last`.
  void addChanges(Span span, const Known &first, const Known &last, bool findsValues,
                  std::vector<Phase> &found);

  LabelProbe &mSource;
  std::vector<Time> mZoomMoments;
  double mSamplesPerFeature;
  std::span<const Version> mVersions;
  QHash<QString, Known> mKnown;
};

} // namespace tl
