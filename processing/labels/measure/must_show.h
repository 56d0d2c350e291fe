#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/source/vector_source.h"
#include "processing/labels/measure/version.h"

namespace tl {

/// Finds the times at which MUST_SHOW, or a condition like it, is true for the features of one layer.
class MustShow {
public:
  /// Fails if the expression can work for no feature of the source. An empty one is never true. Messages
  /// call it by the `parameter`.
  MustShow(const QString &expression, VectorSource &source, const QString &parameter = "MUST_SHOW");

  /// Begins the work under a camera, which must outlive the calls to `timesOf`.
  void start(const MapCamera &camera);
  /// Returns the times of the film at which the expression is true for a feature with these versions.
  SpanSet timesOf(std::span<const Version> versions);

private:
  QgsExpressionContext &contextAt(Time time);
  bool isTrueAt(Time time, const QgsFeature &feature);
  void addTimes(Span span, const QgsFeature &feature, SpanSet &times);

  QString mText;
  VectorSource &mSource;
  FeatureExpression mExpression;
  const MapCamera *mCamera = nullptr;
  /// The expression is looked at in these frames. There are none unless it asks for the time or the view.
  std::vector<Time> mMoments;
  std::map<Time, QgsExpressionContext> mContexts;
};

} // namespace tl
