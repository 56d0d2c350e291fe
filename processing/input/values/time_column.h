#pragma once

#include "processing/input/values/header_unit.h"
#include "processing/input/values/written_time.h"

#include <QStringList>

#include <cmath>

namespace tl {

/// This is the one reader of times. Pass all values of a column, or of a start and an end, to `see`. Then
/// `decide` settles what they mean, and `read` converts each.
class TimeColumn {
public:
  /// Small numbers are more likely years in events, and seconds in a recording.
  enum class Of { Events, Recording };
  struct Instant {
    double seconds = 0; ///< This is the time in Unix seconds.
    /// If the value names only a day, a month or a year, that ends at this time. Otherwise it equals
    /// `seconds`.
    double nextSeconds = 0;
  };

  /// `title` names the values in messages, and `name` is their column's header, which may give a unit.
  TimeColumn(QString title, const QString &name, Of kind)
      : mTitle(std::move(title)), mHeader(name), mKind(kind) {}

  void see(const QVariant &value);
  /// Returns a sentence for the log on what was decided, which is empty if the values are plain. Fails if
  /// they could be read two ways.
  QString decide();
  /// Returns nothing for a value that is no time.
  std::optional<Instant> read(const QVariant &value) const;

  /// Returns whether the values have no date. Such times lie on the clock's default day, and start again
  /// after midnight.
  bool hasTimesOfDay() const { return !mTimeOfDay.isEmpty(); }
  /// Returns a sentence that tells the user how to write a value that `read` does not take.
  static QString hint();

private:
  /// Says what the column's numbers mean. Each of the first four is a thousandth of the one before, and
  /// `read` relies on that order.
  enum class Numbers {
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Years,
    Digits,
    SpreadsheetDays,
    OfHeader
  };

  void seeNumber(double number);
  bool takesUnitOfHeader();
  QString meaningOfNumbers() const;
  Numbers decideNumbers() const;
  [[noreturn]] void refuse(const QString &why) const;

  QString mTitle;
  Header mHeader;
  Of mKind;

  int mNumberCount = 0;
  /// This many numbers could be the digits of a date, as 20231229 could.
  int mValidDigits = 0;
  /// This many numbers could be the digits of a year and a month, as 202312 could.
  int mValidMonths = 0;
  double mLeast = HUGE_VAL;
  double mMost = -HUGE_VAL;
  bool mAreWhole = true;
  /// Each of these holds the first value of its kind, for messages. It is empty if there was none.
  QString mYearLike, mSecondsLike, mDate, mTimeOfDay, mDayFirst, mMonthFirst, mEitherFirst;

  Numbers mNumbers = Numbers::Seconds;
  HeaderUnit mUnit; ///< The numbers count this unit if they are `Numbers::OfHeader`.
};

/// Lets times of day go on past midnight. It adds a day whenever a time lies over half a day before the
/// previous one.
class Midnights {
public:
  double unwrapped(double seconds) {
    constexpr double kDay = 86'400;
    if (seconds + kDay * mDays < mLast - kDay / 2)
      ++mDays;
    mLast = seconds + kDay * mDays;
    return mLast;
  }

private:
  double mLast = -HUGE_VAL;
  double mDays = 0;
};

/// Reads a time that has no column around it, and returns it in Unix seconds.
std::optional<double> parseTime(const QVariant &value, const QString &title = {});

} // namespace tl
