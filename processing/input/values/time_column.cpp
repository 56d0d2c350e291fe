#include "processing/input/values/time_column.h"

#include "processing/animation/clock.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

namespace tl {
namespace {

using Form = WrittenTime::Form;
using Grain = WrittenTime::Grain;

/// Unix seconds beyond this lie after the year 5000.
constexpr double kMostSeconds = 1e11;
/// A spreadsheet's number for 1970-01-01.
constexpr double kSpreadsheetEpoch = 25'569;

bool isLikelyYear(double number) {
  return number >= 1000 && number <= 2200;
}

/// The year 9999, as a year or in Unix seconds, tells nothing of the other values.
bool isOpenEnd(double number) {
  return number == 9999 || (number >= 253'370'764'800 && number <= 253'402'400'000);
}

TimeColumn::Instant instantOf(const WrittenTime &time, QDate date) {
  const QDate next = time.grain == Grain::Day     ? date.addDays(1)
                     : time.grain == Grain::Month ? date.addMonths(1)
                     : time.grain == Grain::Year  ? date.addYears(1)
                                                  : date;
  return {unixSecondsOf(date) + time.seconds, unixSecondsOf(next) + time.seconds};
}

} // namespace

void TimeColumn::seeNumber(double number) {
  if (isOpenEnd(number))
    return;
  ++mNumberCount;
  mLeast = std::min(mLeast, number);
  mMost = std::max(mMost, number);
  mAreWhole = mAreWhole && number == std::floor(number);
  // Once most have failed, no more need trying.
  if (mNumberCount - mValidDigits < 1000)
    mValidDigits += WrittenTime::ofDigits(number).form == Form::Date ? 1 : 0;
  mValidMonths += isLikelyYear(number / 100) && QDate::isValid(2000, int(std::fmod(number, 100)), 1) ? 1 : 0;
  if (QString &example = isLikelyYear(number) ? mYearLike : mSecondsLike;
      example.isEmpty() && (isLikelyYear(number) || (number >= 1e9 && number < 2.2e9)))
    example = QString::number(number, 'g', 15);
}

void TimeColumn::see(const QVariant &value) {
  const WrittenTime time = isBlank(value) ? WrittenTime() : WrittenTime::of(value);
  const auto note = [&](QString &example) { example = example.isEmpty() ? value.toString() : example; };
  if (time.form == Form::Number)
    seeNumber(time.number);
  else if (time.form != Form::Unreadable)
    note(time.form == Form::TimeOfDay ? mTimeOfDay : mDate);
  if (time.form == Form::DayAndMonth && time.first != time.second)
    note(time.first > 12 ? mDayFirst : time.second > 12 ? mMonthFirst : mEitherFirst);
}

void TimeColumn::refuse(const QString &why) const {
  fail(
      Text::tr("%1 could be read two ways: %2. Write the times like 2024-05-01T08:30:00Z.").arg(mTitle, why));
}

/// Large numbers tell their unit themselves.
bool TimeColumn::takesUnitOfHeader() {
  const std::optional<HeaderUnit> unit = HeaderUnit::in(mHeader);
  if (!unit || (!unit->origin && (unit->seconds == 1 || (unit->seconds > 1 && mMost >= 1e7))))
    return false;
  const bool areSpreadsheetDays = unit->seconds == 86'400 && mLeast > kSpreadsheetEpoch;
  // Something began in those years, in a column like start_d or founded_us.
  const bool namesDates = mHeader.says(Word::Year) || (mHeader.says(Word::Date) && !mHeader.says(Word::Time));
  const bool areYears = isLikelyYear(mLeast) && isLikelyYear(mMost) &&
                        (namesDates || (mKind == Of::Events && (unit->seconds > 1 || unit->isDoubtful)));
  if (!unit->origin && (areSpreadsheetDays || areYears))
    return false;
  if (!unit->origin && unit->seconds == 1e-3 && mLeast >= 1e9 && mMost < 2.2e9)
    refuse(Text::tr("its header says milliseconds, but %1 looks like Unix seconds").arg(mSecondsLike));
  mUnit = *unit;
  return unit->origin || mMost * unit->seconds < kMostSeconds;
}

TimeColumn::Numbers TimeColumn::decideNumbers() const {
  const std::optional<HeaderUnit> unit = HeaderUnit::in(mHeader);
  const bool saysYears = mHeader.says(Word::Year);
  const bool saysSeconds = !saysYears && (mHeader.says(Word::Elapsed) || (unit && unit->seconds == 1));
  const QString least = QString::number(mLeast, 'g', 15);
  const double largest = std::max(mMost, -mLeast);
  if (mLeast >= -29'000 && mMost <= 9999 && !saysSeconds) {
    const bool areUsualYears = isLikelyYear(mLeast) && isLikelyYear(mMost);
    const bool mayBeYears =
        mAreWhole && (mLeast < 0 || !mDate.isEmpty() || (mKind == Of::Events && mLeast > 0));
    if (saysYears || (areUsualYears && (mAreWhole || mKind == Of::Events)) || (mayBeYears && mMost <= 3000))
      return Numbers::Years;
  }
  // As seconds of a day, these would make a recording that is over at once.
  const bool isBrief = !mAreWhole && mLeast < mMost && mMost - mLeast < 10;
  const bool saysDates =
      (mHeader.says(Word::Date) || mHeader.says(Word::Day)) && !mHeader.without({Word::Utc}).says(Word::Time);
  if (mLeast > kSpreadsheetEpoch && mMost < 60'000 && !saysSeconds && (isBrief || saysDates))
    return Numbers::SpreadsheetDays;
  if (mLeast >= 1e9 && mMost < 1e10 && mValidDigits == mNumberCount && mNumberCount >= 3 && mLeast < mMost)
    refuse(Text::tr("%1 may be a date with an hour, or Unix seconds").arg(least));
  if (mValidMonths == mNumberCount && mAreWhole && mMost - mLeast > 12)
    refuse(Text::tr("%1 may be a year and a month, or seconds").arg(least));
  // Among 8 digits, a date that is wrong is then named as such.
  if (largest < 1e8 ? 2 * mValidDigits > mNumberCount && mLeast >= 1e7
                    : mValidDigits == mNumberCount && mMost >= 1e11)
    return Numbers::Digits;
  if (largest >= 1e12 && !mSecondsLike.isEmpty())
    refuse(Text::tr("%1 looks like Unix seconds, and %2 like milliseconds")
               .arg(mSecondsLike, QString::number(mMost, 'f', 0)));
  if (largest >= 1e8 && !mYearLike.isEmpty() && mKind == Of::Events)
    refuse(Text::tr("%1 looks like a year, and %2 like a Unix time")
               .arg(mYearLike, QString::number(mMost, 'f', 0)));
  return largest < kMostSeconds         ? Numbers::Seconds
         : largest < 3e3 * kMostSeconds ? Numbers::Milliseconds
         : largest < 3e6 * kMostSeconds ? Numbers::Microseconds
                                        : Numbers::Nanoseconds;
}

QString TimeColumn::decide() {
  // A header such as “date (dd/mm/yyyy)” settles the order.
  if (mDayFirst.isEmpty() && mMonthFirst.isEmpty()) {
    mDayFirst = mHeader.says(Word::DayFirst) ? mEitherFirst : QString();
    mMonthFirst = mHeader.says(Word::MonthFirst) ? mEitherFirst : QString();
  }
  if (!mDayFirst.isEmpty() && !mMonthFirst.isEmpty())
    refuse(Text::tr("“%1” has the day first, and “%2” the month").arg(mDayFirst, mMonthFirst));
  if (!mEitherFirst.isEmpty() && mDayFirst.isEmpty() && mMonthFirst.isEmpty())
    refuse(Text::tr("“%1” may have the day or the month first").arg(mEitherFirst));
  if (hasTimesOfDay() && (!mDate.isEmpty() || mNumberCount > 0))
    refuse(Text::tr("“%1” has no date, and other values have one").arg(mTimeOfDay));
  QStringList decided;
  if (mNumberCount > 0) {
    mNumbers = takesUnitOfHeader() ? Numbers::OfHeader : decideNumbers();
    decided << QStringList{
        mMost < 1e8 && mLeast > -1e8 ? Text::tr("seconds from 1970") : Text::tr("Unix seconds"),
        Text::tr("Unix milliseconds"),
        Text::tr("Unix microseconds"),
        Text::tr("Unix nanoseconds"),
        Text::tr("years"),
        Text::tr("dates like 20231229"),
        Text::tr("a spreadsheet's days from 1900"),
        Text::tr("%1 from %2")
            .arg(mUnit.name,
                 utcOf(qint64(1000 * mUnit.origin.value_or(0))).toString("yyyy-MM-dd HH:mm"))}[int(mNumbers)];
  }
  if (!mDayFirst.isEmpty() || !mMonthFirst.isEmpty())
    decided << (mDayFirst.isEmpty() ? Text::tr("dates with the month first")
                                    : Text::tr("dates with the day first"));
  if (hasTimesOfDay())
    decided << Text::tr("times of day, from 2000-01-01");
  return decided.isEmpty() ? QString() : Text::tr("%1 is read as %2.").arg(mTitle, decided.join(", "));
}

std::optional<TimeColumn::Instant> TimeColumn::read(const QVariant &value) const {
  WrittenTime time = isBlank(value) ? WrittenTime() : WrittenTime::of(value);
  if (time.form == Form::TimeOfDay)
    return Instant{Clock().epoch + time.seconds, Clock().epoch + time.seconds};
  const double number = time.number;
  const bool isOpenYear = number == 9999 && (mKind == Of::Events && mNumbers != Numbers::OfHeader &&
                                             (mNumberCount == 0 || mMost >= 1e7));
  if (time.form == Form::Number && (mNumbers == Numbers::Years || isOpenYear) && std::abs(number) < 1e5) {
    // There is no year 0.
    const int year = std::floor(number) == 0 ? -1 : int(std::floor(number));
    time = {Form::Date, 0, year, 1, 1, (number - std::floor(number)) * 365.25 * 86'400, Grain::Year};
  } else if (time.form == Form::Number && mNumbers == Numbers::Digits) {
    time = WrittenTime::ofDigits(number);
  } else if (time.form == Form::Number && mNumbers == Numbers::SpreadsheetDays) {
    const double seconds = std::round((number - kSpreadsheetEpoch) * 86'400'000) / 1000;
    return Instant{seconds, seconds + (mAreWhole ? 86'400 : 0)};
  } else if (time.form == Form::Number && mNumbers == Numbers::OfHeader) {
    const double seconds = mUnit.origin.value_or(0) + number * mUnit.seconds;
    return Instant{seconds, seconds};
  } else if (time.form == Form::Number) {
    const double seconds = number / (mNumbers == Numbers::Years ? 1 : std::pow(1000, int(mNumbers)));
    return Instant{seconds, seconds};
  }
  const QDate date = time.date(time.form == Form::DayAndMonth && !mDayFirst.isEmpty());
  return time.form != Form::Unreadable && date.isValid() ? std::optional(instantOf(time, date))
                                                         : std::nullopt;
}

QString TimeColumn::asDateTime(const QString &expression) const {
  if (mNumberCount == 0)
    return {};
  return QStringList{"datetime_from_epoch(%1 * 1000)",
                     "datetime_from_epoch(%1)",
                     "datetime_from_epoch(%1 / 1000)",
                     "datetime_from_epoch(%1 / 1000000)",
                     "make_date(%1, 1, 1)",
                     "to_datetime(rpad(%1, 14, '0'), 'yyyyMMddHHmmss')",
                     "datetime_from_epoch((%1 - " + QString::number(kSpreadsheetEpoch) + ") * 86400000)",
                     "datetime_from_epoch(%1 * " + QString::number(1000 * mUnit.seconds, 'g', 12) + " + " +
                         QString::number(1000 * mUnit.origin.value_or(0), 'f', 0) + ')'}[int(mNumbers)]
      .arg(expression);
}

QString TimeColumn::hint() {
  return Text::tr("Use a datetime, text like 2024-05-01T08:30:00Z, a year, or Unix seconds.");
}

std::optional<double> parseTime(const QVariant &value, const QString &title) {
  TimeColumn column(title, {}, TimeColumn::Of::Recording);
  column.see(value);
  column.decide();
  const std::optional<TimeColumn::Instant> instant = column.read(value);
  return instant ? std::optional(instant->seconds) : std::nullopt;
}

} // namespace tl
