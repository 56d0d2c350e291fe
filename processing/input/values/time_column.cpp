#include "processing/input/values/time_column.h"

#include "processing/animation/clock.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

namespace tl {
namespace {

using Form = WrittenTime::Form;
using Grain = WrittenTime::Grain;

/// Unix seconds beyond this lie after the year 5000, so larger numbers count a smaller unit.
constexpr double kMostSeconds = 1e11;
/// A spreadsheet gives this number to the day 1970-01-01.
constexpr double kSpreadsheetEpoch = 25'569;

bool isLikelyYear(double number) {
  return number >= 1000 && number <= 2200;
}

/// Returns whether a number is the year 9999, as a year or in Unix seconds. That stands for an open end, and
/// tells nothing of the other values.
bool isOpenEnd(double number) {
  return number == 9999 || (number >= 253'370'764'800 && number <= 253'402'400'000);
}

TimeColumn::Instant instantOf(const WrittenTime &time, QDate date) {
  QDate next = date;
  if (time.grain == Grain::Day)
    next = date.addDays(1);
  else if (time.grain == Grain::Month)
    next = date.addMonths(1);
  else if (time.grain == Grain::Year)
    next = date.addYears(1);
  return {.seconds = unixSecondsOf(date) + time.seconds, .nextSeconds = unixSecondsOf(next) + time.seconds};
}

} // namespace

void TimeColumn::seeNumber(double number) {
  if (isOpenEnd(number))
    return;
  ++mNumberCount;
  mLeast = std::min(mLeast, number);
  mMost = std::max(mMost, number);
  mAreWhole = mAreWhole && number == std::floor(number);
  // Parsing digits is slow, so it ends once this many numbers have turned out to be no dates.
  constexpr int kMostFailures = 1000;
  if (mNumberCount - mValidDigits < kMostFailures && WrittenTime::ofDigits(number).form == Form::Date)
    ++mValidDigits;
  if (isLikelyYear(number / 100) && QDate::isValid(2000, int(std::fmod(number, 100)), 1))
    ++mValidMonths;
  if (mYearLike.isEmpty() && isLikelyYear(number))
    mYearLike = QString::number(number, 'g', 15);
  // As Unix seconds, these numbers lie between 2001 and 2039.
  if (mSecondsLike.isEmpty() && number >= 1e9 && number < 2.2e9)
    mSecondsLike = QString::number(number, 'g', 15);
}

void TimeColumn::see(const QVariant &value) {
  const WrittenTime time = isBlank(value) ? WrittenTime() : WrittenTime::of(value);
  const auto note = [&](QString &example) {
    if (example.isEmpty())
      example = value.toString();
  };
  if (time.form == Form::Number)
    seeNumber(time.number);
  else if (time.form != Form::Unreadable)
    note(time.form == Form::TimeOfDay ? mTimeOfDay : mDate);
  if (time.form != Form::DayAndMonth || time.first == time.second)
    return;
  if (time.first > 12)
    note(mDayFirst);
  else if (time.second > 12)
    note(mMonthFirst);
  else
    note(mEitherFirst);
}

void TimeColumn::refuse(const QString &why) const {
  fail(
      Text::tr("%1 could be read two ways: %2. Write the times like 2024-05-01T08:30:00Z.").arg(mTitle, why));
}

/// Returns whether the numbers count the unit that the header names, and keeps that in `mUnit`. Large numbers
/// tell their unit themselves.
bool TimeColumn::takesUnitOfHeader() {
  const std::optional<HeaderUnit> unit = HeaderUnit::in(mHeader);
  if (!unit || (!unit->origin && (unit->seconds == 1 || (unit->seconds > 1 && mMost >= 1e7))))
    return false;
  const bool areSpreadsheetDays = unit->seconds == 86'400 && mLeast > kSpreadsheetEpoch;
  // In a column like start_d or founded_us, numbers that look like years are years, and the letters are no
  // unit.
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
  // Numbers in this range may be years, from the Stone Age to the open end 9999.
  if (mLeast >= -29'000 && mMost <= 9999 && !saysSeconds) {
    const bool areUsualYears = isLikelyYear(mLeast) && isLikelyYear(mMost);
    const bool mayBeYears =
        mAreWhole && (mLeast < 0 || !mDate.isEmpty() || (mKind == Of::Events && mLeast > 0));
    if (saysYears || (areUsualYears && (mAreWhole || mKind == Of::Events)) || (mayBeYears && mMost <= 3000))
      return Numbers::Years;
  }
  // Read as seconds, such numbers would make a recording that is over at once, so they are more likely days.
  const bool isBrief = !mAreWhole && mLeast < mMost && mMost - mLeast < 10;
  const bool saysDates =
      (mHeader.says(Word::Date) || mHeader.says(Word::Day)) && !mHeader.without({Word::Utc}).says(Word::Time);
  if (mLeast > kSpreadsheetEpoch && mMost < 60'000 && !saysSeconds && (isBrief || saysDates))
    return Numbers::SpreadsheetDays;
  if (mLeast >= 1e9 && mMost < 1e10 && mValidDigits == mNumberCount && mNumberCount >= 3 && mLeast < mMost)
    refuse(Text::tr("%1 may be a date with an hour, or Unix seconds").arg(least));
  if (mValidMonths == mNumberCount && mAreWhole && mMost - mLeast > 12)
    refuse(Text::tr("%1 may be a year and a month, or seconds").arg(least));
  // Numbers of 8 digits are dates if most of them are, so that a wrong date is then reported as one. Longer
  // numbers must all be dates, since they could be Unix times too.
  const bool areDigits = largest < 1e8 ? 2 * mValidDigits > mNumberCount && mLeast >= 1e7
                                       : mValidDigits == mNumberCount && mMost >= 1e11;
  if (areDigits)
    return Numbers::Digits;
  if (largest >= 1e12 && !mSecondsLike.isEmpty())
    refuse(Text::tr("%1 looks like Unix seconds, and %2 like milliseconds")
               .arg(mSecondsLike, QString::number(mMost, 'f', 0)));
  if (largest >= 1e8 && !mYearLike.isEmpty() && mKind == Of::Events)
    refuse(Text::tr("%1 looks like a year, and %2 like a Unix time")
               .arg(mYearLike, QString::number(mMost, 'f', 0)));
  if (largest < kMostSeconds)
    return Numbers::Seconds;
  if (largest < 3e3 * kMostSeconds)
    return Numbers::Milliseconds;
  if (largest < 3e6 * kMostSeconds)
    return Numbers::Microseconds;
  return Numbers::Nanoseconds;
}

QString TimeColumn::meaningOfNumbers() const {
  switch (mNumbers) {
  case Numbers::Seconds:
    return mMost < 1e8 && mLeast > -1e8 ? Text::tr("seconds from 1970") : Text::tr("Unix seconds");
  case Numbers::Milliseconds:
    return Text::tr("Unix milliseconds");
  case Numbers::Microseconds:
    return Text::tr("Unix microseconds");
  case Numbers::Nanoseconds:
    return Text::tr("Unix nanoseconds");
  case Numbers::Years:
    return Text::tr("years");
  case Numbers::Digits:
    return Text::tr("dates like 20231229");
  case Numbers::SpreadsheetDays:
    return Text::tr("a spreadsheet's days from 1900");
  case Numbers::OfHeader:
    break;
  }
  const QDateTime origin = utcOf(qint64(1000 * mUnit.origin.value_or(0)));
  return Text::tr("%1 from %2").arg(mUnit.name, origin.toString("yyyy-MM-dd HH:mm"));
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
    decided << meaningOfNumbers();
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
    time = {.form = Form::Date,
            .year = year,
            .seconds = (number - std::floor(number)) * 365.25 * 86'400,
            .grain = Grain::Year};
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
