#pragma once

#include "core/model/span_set.h"
#include "processing/animation/map_camera.h"
#include "processing/input/tables/stored_times.h"
#include "processing/input/values/time_cells.h"
#include "processing/input/values/time_column.h"
#include "processing/qgis/feature_expression.h"

namespace tl {

/// TIME_FIELD and END_FIELD, each a field or an expression. They stand in for the temporal settings of each
/// layer that has the fields which they name.
struct TimeFields {
  QString start;
  QString end;

  /// Those that count for a layer with these fields; the others are empty.
  TimeFields forLayerWith(const QgsFields &fields) const;
  /// Fails if one counts for none of the layers.
  void checkAgainst(const std::vector<QgsFields> &layers) const;
};

/// When a layer's features exist.
class Lifetimes {
public:
  /// Unix seconds; an open end is infinite.
  struct Period {
    double from = -HUGE_VAL;
    double to = HUGE_VAL;
    bool includesEnd = false;
  };
  /// Calls its argument for each feature, which is then the context's.
  using EachFeature = std::function<void(const std::function<void()> &)>;

  /// On the thread that owns the layer.
  Lifetimes(QgsVectorLayer &layer, const QgsExpressionContext &context, const TimeFields &fields);

  /// Whether features have times of their own.
  bool isPerFeature() const { return mStart.expression.isSet() || mEnd.expression.isSet(); }
  bool usesTimeFields() const { return mUsesTimeFields; }
  /// Decides how the times are written, and says that or nothing. It comes before any call of `of`.
  QString settle(const QgsExpressionContext &context, TimeColumn::Of kind, const EachFeature &eachFeature);
  /// A warning about what `settle` decided, or nothing.
  const QString &doubt() const { return mStart.cells.doubt(); }
  bool hasTimesOfDay() const { return mColumn.hasTimesOfDay(); }
  /// For the context's current feature.
  Period of(const QgsExpressionContext &context);
  /// What to change so that QGIS reads the times as we do.
  QString cure() const;

  /// Rounded inward, so a label is never there without its feature.
  static SpanSet inAnimation(Period period, const Clock &clock);

private:
  /// In the order of QGIS's modes.
  enum class Mode { Fixed, Instant, StartAndEnd, StartAndDuration, Expressions, Always };
  struct Source {
    QString text;
    FeatureExpression expression;
    bool isDateField = false;
    StoredTimes file;
    QHash<QgsFeatureId, double> stored;
    QString header = {};  ///< Empty for an expression, whose words say nothing of its result.
    TimeCells cells = {}; ///< Of TIME_FIELD or END_FIELD, with the columns that complete it.
    /// Take their place for moving points, where a date needs the time of day beside it.
    TimeCells cellsOfFixes = {};

    bool isJoined() const { return !cells.isEmpty() && cells.plainColumn() < 0; }
    QVariant value(const QgsExpressionContext &context) {
      return isJoined() ? cells.of(context.feature()) : expression.value(context);
    }
  };

  void adopt(Source &source, const QString &text, const QgsVectorLayer &layer,
             const QgsExpressionContext &context);
  Period rangeOf(const QgsExpressionContext &context);
  std::optional<TimeColumn::Instant> timeOf(Source &source, const QgsExpressionContext &context) const;

  QString mLayer;
  Mode mMode = Mode::Always;
  bool mUsesTimeFields = false;
  Period mFixed;
  Source mStart;
  Source mEnd; ///< Or the duration.
  TimeColumn mColumn{{}, {}, TimeColumn::Of::Events};
  double mUnitSeconds = 1;
  double mInstantSeconds = 0;
  bool mIncludesEnd = false;
  bool mHasYearsBc = false;
  bool mHasWholeDays = false; ///< Whether an event has started and ended on one date.
};

} // namespace tl
