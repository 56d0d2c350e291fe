#include "processing/input/source/lifetimes.h"

#include "processing/input/values/given_field.h"
#include "processing/input/values/values.h"

#include <qgsvectorlayer.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl {
namespace {

/// Databases write the year 9999 for an end that has not come.
const double kStillOpen = unixSecondsOf(QDate(9998, 12, 30));
const double kYearOne = unixSecondsOf(QDate(1, 1, 1));

} // namespace

bool canBeEvaluated(const QString &text, const QgsFields &fields) {
  const QgsExpression expression(text);
  return !text.isEmpty() && (fieldNamedBy(text, fields) >= 0 ||
                             (!expression.hasParserError() && missingFieldOf(expression, fields).isEmpty()));
}

TimeFields TimeFields::forLayerWith(const QgsFields &fields) const {
  const auto ifItCounts = [&](const QString &own, const QString &other) {
    // An expression that names no field, such as a fixed end, counts for just the layers that the other one
    // counts for.
    const bool followsOther =
        fieldNamedBy(own, fields) < 0 && fieldsUsedBy(own).isEmpty() && !other.isEmpty();
    return canBeEvaluated(own, fields) && (!followsOther || canBeEvaluated(other, fields)) ? own : QString();
  };
  return {.start = ifItCounts(start, end), .end = ifItCounts(end, start)};
}

void TimeFields::checkAgainst(const std::vector<QgsFields> &layers) const {
  QStringList names;
  for (const QgsFields &fields : layers)
    names << fields.names();
  names.removeDuplicates();
  const auto check = [&](const char *parameter, const QString &text) {
    const auto fits = [&](const QgsFields &fields) { return canBeEvaluated(text, fields); };
    if (text.isEmpty() || std::ranges::any_of(layers, fits))
      return;
    const QgsExpression expression(text);
    if (!expression.hasParserError() && !expression.isField())
      fail(
          Text::tr("%1 is “%2”, but no layer of LAYERS has all the fields that it uses: %3. Use those of one "
                   "layer, among %4.")
              .arg(parameter, text, fieldsUsedBy(text).join(", "), names.join(", ")));
    const QString flaw = expression.hasParserError() ? Text::tr(", and it is no valid expression (%1)")
                                                           .arg(expression.parserErrorString().simplified())
                                                     : QString();
    fail(
        Text::tr(
            "%1 is “%2”, but no layer of LAYERS has such a field%3. Use one of %4, or an expression of them.")
            .arg(parameter, text, flaw, names.join(", ")));
  };
  check("TIME_FIELD", start);
  check("END_FIELD", end);
}

Lifetimes::Lifetimes(QgsVectorLayer &layer, const QgsExpressionContext &context, const TimeFields &fields)
    : mLayer(layer.name()) {
  const TimeFields own = fields.forLayerWith(layer.fields());
  mUsesTimeFields = !own.start.isEmpty() || !own.end.isEmpty();
  if (mUsesTimeFields) {
    mMode = Mode::StartAndEnd;
    adopt(mStart, own.start, layer, context);
    adopt(mEnd, own.end, layer, context);
    return;
  }
  const auto *settings = qobject_cast<const QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
  if (!settings || !settings->isActive())
    return;
  mMode = Mode(std::min(int(settings->mode()), int(Mode::Always)));
  mFixed = {parseTime(settings->fixedTemporalRange().begin()).value_or(-HUGE_VAL),
            parseTime(settings->fixedTemporalRange().end()).value_or(HUGE_VAL)};
  mIncludesEnd = settings->limitMode() == Qgis::VectorTemporalLimitMode::IncludeBeginIncludeEnd;
  mUnitSeconds = QgsInterval(1, settings->durationUnits()).seconds();
  mInstantSeconds = settings->accumulateFeatures() ? HUGE_VAL : settings->fixedDuration() * mUnitSeconds;
  if (mMode == Mode::Fixed || mMode == Mode::Always)
    return;
  adopt(mStart, mMode == Mode::Expressions ? settings->startExpression() : settings->startField(), layer,
        context);
  if (mMode == Mode::Expressions)
    adopt(mEnd, settings->endExpression(), layer, context);
  else if (mMode == Mode::StartAndEnd)
    adopt(mEnd, settings->endField(), layer, context);
  else if (mMode != Mode::Instant)
    adopt(mEnd, settings->durationField(), layer, context);
}

void Lifetimes::adopt(Source &source, const QString &text, const QgsVectorLayer &layer,
                      const QgsExpressionContext &context) {
  const int field = fieldNamedBy(text, layer.fields());
  const QgsField own = field < 0 ? QgsField() : layer.fields().at(field);
  QString role = Text::tr("The temporal setting");
  if (mUsesTimeFields)
    role = &source == &mStart ? QStringLiteral("TIME_FIELD") : QStringLiteral("END_FIELD");
  source = {.text = field < 0 ? text : QgsExpression::quotedColumnRef(own.name()),
            .expression = FeatureExpression(text, role, mLayer, context),
            .isDateField = int(own.type()) == QMetaType::QDateTime || int(own.type()) == QMetaType::QDate,
            .file = StoredTimes(&layer, own.name()),
            .stored = {},
            .header = own.name()};
  if (!mUsesTimeFields || field < 0)
    return;
  const QgsFeatureList sample = TimeCells::sampleOf(layer);
  source.cells = TimeCells::around(field, layer.fields(), sample, /*joinsDate=*/false);
  source.cellsOfFixes = TimeCells::around(field, layer.fields(), sample, /*joinsDate=*/true);
}

QString Lifetimes::settle(const QgsExpressionContext &context, TimeColumn::Of kind,
                          const EachFeature &eachFeature) {
  std::vector<Source *> written;
  QStringList names;
  QStringList headers;
  QStringList decisions;
  for (Source *source : {&mStart, &mEnd}) {
    if (!source->expression.isSet() || (source == &mEnd && mMode == Mode::StartAndDuration))
      continue;
    if (kind == TimeColumn::Of::Recording)
      source->cells = source->cellsOfFixes;
    if (!source->isJoined())
      source->stored = source->file.read();
    names << (source->cells.isEmpty() ? source->text
                                      : QgsExpression::quotedColumnRef(source->cells.header()));
    headers << (source->cells.isEmpty() ? source->header : source->cells.header());
    decisions << source->cells.decision();
    if (!source->isDateField || source->isJoined())
      written.push_back(source);
  }
  mColumn = {Text::tr("%1 of layer “%2”").arg(names.join(Text::tr(" with ")), mLayer), headers.value(0),
             kind};
  if (!written.empty())
    eachFeature([&] {
      for (Source *source : written)
        mColumn.see(source->value(context));
    });
  decisions << mColumn.decide();
  decisions.removeAll({});
  return decisions.join(' ');
}

std::optional<TimeColumn::Instant> Lifetimes::timeOf(Source &source,
                                                     const QgsExpressionContext &context) const {
  if (const auto stored = source.stored.constFind(context.feature().id()); stored != source.stored.constEnd())
    return TimeColumn::Instant{*stored, *stored};
  const QVariant value = source.value(context);
  const std::optional<TimeColumn::Instant> time = mColumn.read(value);
  if (!time && !isBlank(value) && value.userType() != QMetaType::QDateTime)
    fail(Text::tr("%1 has the time “%2”, which cannot be read. %3")
             .arg(featureText(mLayer, context.feature().id()), value.toString(), TimeColumn::hint()));
  return time;
}

Lifetimes::Period Lifetimes::of(const QgsExpressionContext &context) {
  Period period = rangeOf(context);
  period.to = period.to >= kStillOpen ? HUGE_VAL : period.to;
  period.includesEnd = mIncludesEnd;
  mHasYearsBc = mHasYearsBc || (std::isfinite(period.from) && period.from < kYearOne);
  return period;
}

Lifetimes::Period Lifetimes::rangeOf(const QgsExpressionContext &context) {
  if (!isPerFeature())
    return mMode == Mode::Fixed ? mFixed : Period{};
  // As in QGIS, an empty field leaves its end open, but an empty expression shows nothing.
  const std::optional<TimeColumn::Instant> start = timeOf(mStart, context);
  const double from = start ? start->seconds : -HUGE_VAL;
  if (mMode == Mode::Instant)
    return start ? Period{from, from + mInstantSeconds} : Period{};
  if (mMode == Mode::StartAndDuration) {
    const auto duration = parseNumber(mEnd.expression.value(context));
    return {from, start && duration ? from + *duration * mUnitSeconds : HUGE_VAL};
  }
  const std::optional<TimeColumn::Instant> end = timeOf(mEnd, context);
  if (mMode == Mode::Expressions &&
      ((mStart.expression.isSet() && !start) || (mEnd.expression.isSet() && !end)))
    return {HUGE_VAL, -HUGE_VAL};
  if (!end)
    return {from};
  // An event that starts and ends on one date lasts that whole day, month or year.
  if (end->seconds <= from && from < end->nextSeconds) {
    mHasWholeDays = true;
    return {from, end->nextSeconds};
  }
  // A time of day that lies before the start is on the next day.
  return {.from = from,
          .to = end->seconds + (hasTimesOfDay() && end->seconds < from ? 86'400 : 0),
          .unitOfEnd = end->nextSeconds - end->seconds};
}

QString Lifetimes::cure() const {
  if (mHasYearsBc)
    return Text::tr(
        "Its filter cannot order years BC, so switch it off for the film, and draw the layer with a rule "
        "that compares its times with epoch(@map_start_time).");
  const auto readable = [&](const Source &source) {
    const QString converted = source.isDateField ? QString() : mColumn.asDateTime(source.text);
    return converted.isEmpty() ? source.text : converted;
  };
  const QString start = readable(mStart);
  const auto after = [&](const QString &seconds) {
    return QStringLiteral("%1 + make_interval(seconds:=%2)").arg(start, seconds);
  };
  QString end;
  if (mMode == Mode::Instant && std::isfinite(mInstantSeconds))
    end = after(QString::number(mInstantSeconds, 'g', 12));
  else if (!mEnd.text.isEmpty() && mMode == Mode::StartAndDuration)
    end = after(mEnd.text + " * " + QString::number(mUnitSeconds, 'g', 12));
  else if (!mEnd.text.isEmpty())
    end = readable(mEnd);
  if (mHasWholeDays)
    end = QStringLiteral("if(%1 = %2, %2 + to_interval('1 day'), %2)").arg(start, end);
  if (start != mStart.text || mHasWholeDays)
    return Text::tr("In its temporal properties, take the times from expressions: %1 for the start%2.")
        .arg(start, end.isEmpty() ? QString() : Text::tr(", and %1 for the end").arg(end));
  return mUsesTimeFields ? Text::tr("In its temporal properties, choose the same fields or expressions.")
                         : Text::tr("Store its times in a datetime field, in UTC and without a zone.");
}

Span Lifetimes::spanOf(Period period, const Clock &clock) {
  constexpr double kRounding = 1e-3;
  return {Time(std::ceil(clock.millisecondsAt(period.from) - kRounding)),
          Time(std::floor(clock.millisecondsAt(period.to) + kRounding)) + (period.includesEnd ? 1 : 0)};
}

} // namespace tl
