#pragma once

#include "core/model/span_set.h"
#include "processing/labels/measure/label_probe.h"
#include "processing/labels/measure/version.h"

namespace tl {

/// This is a span of time in which QGIS gives a feature the same labels, with the measurements of those
/// labels.
struct MeasuredSpan {
  Span span;
  std::shared_ptr<const Measurements> measurements;
};

/// This class follows a feature's labels through the animation. It looks at the moments where they can
/// change, and finds the millisecond of each change by bisection.
class LabelHistory {
public:
  /// The more features there are by `featureCount`, the less often a text that depends on the time is
  /// sampled.
  LabelHistory(LabelProbe &source, const MapCamera &camera, double featureCount);

  /// Turns to another feature. Its versions must be in time order, and must outlive the calls to `during`.
  /// `measured` may give the labels of a feature that has one version, and the same labels at all times.
  void follow(std::span<const Version> versions, std::shared_ptr<const Measurements> measured = nullptr);
  /// Returns the feature's labels as spans that cover the windows, in time order.
  std::vector<MeasuredSpan> during(const SpanSet &windows, const Control &control);

private:
  using Known = std::shared_ptr<const Measurements>;

  /// This says whether bisection looks for a change of the labels' values, or only for one of their rules.
  enum class Changes { OfRules, OfRulesAndValues };

  std::vector<Time> momentsIn(Span window) const;
  Known at(Time time);
  /// Adds the spans from `span.start`, where the labels are `first`, up to `span.end`, where they are `last`.
  void addChanges(Span span, const Known &first, const Known &last, Changes sought,
                  std::vector<MeasuredSpan> &found);

  LabelProbe &mSource;
  std::vector<Time> mZoomMoments;
  double mSamplesPerFeature;
  std::span<const Version> mVersions;
  /// The measurements of the current feature are cached by the variant and by `LabelProbe::stateOf`.
  QHash<QPair<int, QString>, Known> mKnown;
};

} // namespace tl
