#include "processing/film/camera/stop_time_expression.h"

#include "processing/animation/clock.h"
#include "processing/input/values/given_field.h"
#include "processing/input/values/written_time.h"

namespace tl {

StopTimeExpression::StopTimeExpression(const char *parameter, const QString &text, const QString &layer,
                                       const QgsExpressionContext &context) {
  const WrittenTime::Form form = WrittenTime::of(text).form;
  const bool isTime = form != WrittenTime::Form::Unreadable && form != WrittenTime::Form::Number;
  if (isTime && fieldNamedBy(text, context.fields()) < 0)
    mUnquotedTime = text;
  else
    mExpression = FeatureExpression(text, parameter, layer, context);
}

QVariant StopTimeExpression::value(const QgsExpressionContext &context, std::optional<double> storedSeconds) {
  if (storedSeconds)
    return utcOf(std::llround(1000 * *storedSeconds));
  return mExpression.isSet() ? mExpression.value(context) : mUnquotedTime;
}

QString nameOfFieldIn(const QString &text, const QgsFields &fields) {
  const int field = fieldNamedBy(text, fields);
  return field < 0 ? QString() : fields.at(field).name();
}

} // namespace tl
