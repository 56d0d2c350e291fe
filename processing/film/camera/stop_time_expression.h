#pragma once

#include "processing/qgis/feature_expression.h"

#include <optional>

namespace tl {

/// This is STOP_TIME or STOP_END_TIME: a field, an expression, or one time for all stops.
class StopTimeExpression {
public:
  StopTimeExpression(const char *parameter, const QString &text, const QString &layer,
                     const QgsExpressionContext &context);

  /// Returns the time of the context's feature as it is written. If `StoredTimes` has read it from the
  /// feature's file, that is `storedSeconds`.
  QVariant value(const QgsExpressionContext &context, std::optional<double> storedSeconds);

private:
  /// A date without quotes is kept here. As an expression, 2024-05-01 would be 2018, and 44 BC an error.
  QVariant mUnquotedTime;
  FeatureExpression mExpression;
};

/// Returns the name of the field that a text is, or an empty text if it is anything else.
QString nameOfFieldIn(const QString &text, const QgsFields &fields);

} // namespace tl
