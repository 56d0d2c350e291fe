#pragma once

#include "processing/input/values/header_unit.h"
#include "processing/input/values/written_time.h"

#include <QStringList>

#include <cmath>

namespace tl {

/// The one reader of times. It looks at all values of a column, or of a start and an end, before it decides
/// what they mean.
class TimeColumn {
public:
  /// Small numbers are more likely years in events, and seconds in a recording.
  enum class Of { Events, Recording };
  struct Instant {
    double seconds = 0;     ///< Unix.
    double nextSeconds = 0; ///< Where its day, month or year ends, if it names no more than that.
  };

  /// `title` names the values in messages, and `name` is their column's header, which may give a unit.
  TimeColumn(QString title, const QString &name, Of kind)
      : mTitle(std::move(title)), mHeader(name), mKind(kind) {}

  void see(const QVariant &value);
  /// Fails if the values could be read two ways. Returns what was decided, or nothing if that is plain.
  QString decide();
  /// Nothing for a value that is no time.
  std::optional<Instant> read(const QVariant &value) const;

  /// Such times lie on the clock's default day, and start again after midnight.
  bool hasTimesOfDay() const { return !mTimeOfDay.isEmpty(); }
  /// How QGIS can be told to read the column's expression; empty if it needs no telling or has no way.
  QString asDateTime(const QString &expression) const;
  /// The cure for a value that `read` does not take.
  static QString hint();

private:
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
  Numbers decideNumbers() const;
  [[noreturn]] void refuse(const QString &why) const;

  QString mTitle;
  Header mHeader;
  Of mKind;

  int mNumberCount = 0;
  int mValidDigits = 0; ///< Numbers that are a date, as 20231229 is.
  int mValidMonths = 0; ///< As 202312.
  double mLeast = HUGE_VAL;
  double mMost = -HUGE_VAL;
  bool mAreWhole = true;
  /// An example of each, if there is one.
  QString mYearLike, mSecondsLike, mDate, mTimeOfDay, mDayFirst, mMonthFirst, mEitherFirst;

  Numbers mNumbers = Numbers::Seconds;
  HeaderUnit mUnit; ///< For `OfHeader`.
};

/// Adds a day to each time of day that lies far before the one before it.
class Midnights {
public:
  double unwrapped(double seconds) {
    mDays += seconds + 86'400 * mDays < mLast - 43'200 ? 1 : 0;
    return mLast = seconds + 86'400 * mDays;
  }

private:
  double mLast = -HUGE_VAL;
  double mDays = 0;
};

/// A value that stands alone, as Unix seconds.
std::optional<double> parseTime(const QVariant &value, const QString &title = {});

} // namespace tl
