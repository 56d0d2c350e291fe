#include "processing/labels/lifetimes.h"

#include "processing/basics/values.h"

#include <qgsvectorlayer.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {

Lifetimes::Lifetimes(QgsVectorLayer &layer, const QgsExpressionContext &context) : mLayer(layer.name()) {
  const auto *settings = qobject_cast<const QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
  if (!settings || !settings->isActive())
    return;
  mMode = Mode(std::min(int(settings->mode()), int(Mode::Always)));
  mFixed = {parseTime(settings->fixedTemporalRange().begin()).value_or(-HUGE_VAL),
            parseTime(settings->fixedTemporalRange().end()).value_or(HUGE_VAL)};
  mIncludesEnd = settings->limitMode() == Qgis::VectorTemporalLimitMode::IncludeBeginIncludeEnd;
  mUnitSeconds = QgsInterval(1, settings->durationUnits()).seconds();
  mInstantSeconds = settings->accumulateFeatures() ? HUGE_VAL : settings->fixedDuration() * mUnitSeconds;
  const auto expression = [&](const QString &text) {
    return FeatureExpression(text, Text::tr("The temporal setting"), mLayer, context);
  };
  if (mMode == Mode::Fixed || mMode == Mode::Always)
    return;
  mStart = expression(mMode == Mode::Expressions ? settings->startExpression() : settings->startField());
  if (mMode != Mode::Instant)
    mEnd = expression(mMode == Mode::Expressions   ? settings->endExpression()
                      : mMode == Mode::StartAndEnd ? settings->endField()
                                                   : settings->durationField());
}

std::optional<double> Lifetimes::timeOf(FeatureExpression &expression,
                                        const QgsExpressionContext &context) const {
  const QVariant value = expression.value(context);
  const std::optional<double> seconds = parseTime(value);
  if (!seconds && !isBlank(value) && value.userType() != QMetaType::QDateTime)
    fail(Text::tr("%1 has the time “%2”, which cannot be read. Use a datetime, or ISO text like "
                  "2024-05-01T08:30:00Z.")
             .arg(featureText(mLayer, context.feature().id()), value.toString()));
  return seconds;
}

Lifetimes::Period Lifetimes::of(const QgsExpressionContext &context) {
  Period period = rangeOf(context);
  period.includesEnd = mIncludesEnd;
  return period;
}

Lifetimes::Period Lifetimes::rangeOf(const QgsExpressionContext &context) {
  if (!isPerFeature())
    return mMode == Mode::Fixed ? mFixed : Period{};
  // Like QGIS: an empty field leaves its end open, but an empty expression shows nothing.
  const std::optional<double> start = timeOf(mStart, context);
  if (mMode == Mode::Instant)
    return start ? Period{*start, *start + mInstantSeconds} : Period{};
  if (mMode == Mode::StartAndDuration) {
    const auto duration = parseNumber(mEnd.value(context));
    return {start.value_or(-HUGE_VAL), start && duration ? *start + *duration * mUnitSeconds : HUGE_VAL};
  }
  const std::optional<double> end = timeOf(mEnd, context);
  if (mMode == Mode::Expressions && ((mStart.isSet() && !start) || (mEnd.isSet() && !end)))
    return {HUGE_VAL, -HUGE_VAL};
  return {start.value_or(-HUGE_VAL), end.value_or(HUGE_VAL)};
}

SpanSet Lifetimes::inAnimation(Period period, const Clock &clock) {
  constexpr double kRounding = 1e-3;
  return merged(
      {{Time(std::ceil(clock.millisecondsAt(period.from) - kRounding)),
        Time(std::floor(clock.millisecondsAt(period.to) + kRounding)) + (period.includesEnd ? 1 : 0)}});
}

} // namespace tl
