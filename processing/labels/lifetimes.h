#pragma once

#include "core/model/span_set.h"
#include "processing/basics/animation.h"
#include "processing/basics/feature_expression.h"

namespace tl {

/// When a layer's temporal settings show its features.
class Lifetimes {
public:
  /// Unix seconds; an open end is infinite.
  struct Period {
    double from = -HUGE_VAL;
    double to = HUGE_VAL;
    bool includesEnd = false;
  };

  /// On the thread that owns the layer.
  Lifetimes(QgsVectorLayer &layer, const QgsExpressionContext &context);

  bool isActive() const { return mMode != Mode::Always; }
  /// Whether features have times of their own.
  bool isPerFeature() const { return mStart.isSet() || mEnd.isSet(); }
  /// For the context's current feature.
  Period of(const QgsExpressionContext &context);

  /// Rounded inward, so a label is never there without its feature.
  static SpanSet inAnimation(Period period, const Clock &clock);

private:
  /// In the order of QGIS's modes.
  enum class Mode { Fixed, Instant, StartAndEnd, StartAndDuration, Expressions, Always };

  Period rangeOf(const QgsExpressionContext &context);
  std::optional<double> timeOf(FeatureExpression &expression, const QgsExpressionContext &context) const;

  QString mLayer;
  Mode mMode = Mode::Always;
  Period mFixed;
  FeatureExpression mStart;
  FeatureExpression mEnd; ///< Or the duration.
  double mUnitSeconds = 1;
  double mInstantSeconds = 0;
  bool mIncludesEnd = false;
};

} // namespace tl
