#pragma once

#include "core/model/span_set.h"
#include "processing/animation/map_camera.h"
#include "processing/input/tables/stored_times.h"
#include "processing/input/values/time_cells.h"
#include "processing/input/values/time_column.h"
#include "processing/qgis/feature_expression.h"

namespace tl {

/// Returns whether a text is one of the fields, or an expression that uses no others.
bool canBeEvaluated(const QString &text, const QgsFields &fields);

/// Holds TIME_FIELD and END_FIELD, each a field or an expression. They stand in for the temporal settings of
/// each layer that has the fields which they name.
struct TimeFields {
  QString start;
  QString end;

  /// Returns a copy in which those that do not count for a layer with these fields are empty.
  TimeFields forLayerWith(const QgsFields &fields) const;
  /// Fails if one of the two counts for none of the layers.
  void checkAgainst(const std::vector<QgsFields> &layers) const;
};

/// Knows when each feature of a layer exists.
class Lifetimes {
public:
  /// The ends of a period are in Unix seconds, and an open end is infinite.
  struct Period {
    double from = -HUGE_VAL;
    double to = HUGE_VAL;
    bool includesEnd = false;
    /// If the end names only a day, a month or a year, that unit has this many seconds.
    double unitOfEnd = 0;
  };
  /// Such a function calls its argument once for each feature, after making that the context's current one.
  using EachFeature = std::function<void(const std::function<void()> &)>;

  /// Call this on the thread that owns the layer.
  Lifetimes(QgsVectorLayer &layer, const QgsExpressionContext &context, const TimeFields &fields);

  /// Returns whether the features have times of their own.
  bool isPerFeature() const { return mStart.expression.isSet() || mEnd.expression.isSet(); }
  bool usesTimeFields() const { return mUsesTimeFields; }
  /// Returns whether the features have starts, but nothing says when they end.
  bool lacksEnds() const { return mMode != Mode::Instant && !mEnd.expression.isSet(); }
  /// Returns whether the features are instants, which all last equally long or all accumulate.
  bool hasOneDuration() const { return mMode == Mode::Instant; }
  /// Decides how the times are written, and returns sentences for the log, or an empty text. Call this before
  /// `of`.
  QString settle(const QgsExpressionContext &context, TimeColumn::Of kind, const EachFeature &eachFeature);
  /// Returns a warning about what `settle` decided. It is empty if there is no doubt.
  const QString &doubt() const { return mStart.cells.doubt(); }
  bool hasTimesOfDay() const { return mColumn.hasTimesOfDay(); }
  /// Returns when the context's current feature exists.
  Period of(const QgsExpressionContext &context);
  /// Returns a sentence that tells the user what to change so that QGIS reads the times as we do.
  QString cure() const;

  /// Returns a period as times of the film. They are rounded inward, so a label is never there without its
  /// feature.
  static Span spanOf(Period period, const Clock &clock);
  static SpanSet inAnimation(Period period, const Clock &clock) { return merged({spanOf(period, clock)}); }

private:
  /// These are in the order of QGIS's temporal modes, whose numbers are cast to them.
  enum class Mode { Fixed, Instant, StartAndEnd, StartAndDuration, Expressions, Always };
  /// Says where the starts or the ends come from.
  struct Source {
    QString text;
    FeatureExpression expression;
    bool isDateField = false;
    StoredTimes file;
    QHash<QgsFeatureId, double> stored;
    /// This is the field's name. It is empty for an expression, whose words say nothing of its result.
    QString header = {};
    /// These are the cells of TIME_FIELD or END_FIELD, with the columns that complete it.
    TimeCells cells = {};
    /// These take the place of `cells` for moving points, where a date needs the time of day beside it.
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
  Source mEnd; ///< In the mode `StartAndDuration`, this gives the duration.
  TimeColumn mColumn{{}, {}, TimeColumn::Of::Events};
  double mUnitSeconds = 1;
  double mInstantSeconds = 0;
  bool mIncludesEnd = false;
  bool mHasYearsBc = false;
  bool mHasWholeDays = false; ///< Some event has started and ended on one date.
};

} // namespace tl
