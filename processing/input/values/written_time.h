#pragma once

#include <QDate>
#include <QVariant>

#include <optional>

namespace tl {

/// This is a time as one cell gives it. Some forms say what they mean only beside the other cells of their
/// column.
struct WrittenTime {
  /// `DayAndMonth` is a date such as 01/05/2024, in which either of the two may come first.
  enum class Form { Unreadable, Date, Number, DayAndMonth, TimeOfDay };
  /// Says how precise a time is. The value 2024-05 names a whole month, for example.
  enum class Grain { Instant, Day, Month, Year };

  Form form = Form::Unreadable;
  /// This is the value of a cell whose form is `Number`.
  double number = 0;
  int year = 0; ///< It is negative for a year BC.
  /// These are the month and the day. In the form `DayAndMonth` they are in the order in which they are
  /// written.
  int first = 1;
  int second = 1;
  double seconds = 0; ///< They count from the date's midnight in UTC, so they may lie outside the day.
  Grain grain = Grain::Instant;

  /// Reads a cell. A time with no zone is taken as UTC.
  static WrittenTime of(const QVariant &value);
  /// Reads a number as digits like 20231229, which hours, minutes and seconds may follow.
  static WrittenTime ofDigits(double number);

  QDate date(bool isDayFirst = false) const {
    if (isDayFirst)
      return {year, second, first};
    return {year, first, second};
  }
};

/// Returns 1 to 12 for the English name of a month, or for at least its first three letters. Any other text
/// gives 0.
int monthNamed(const QString &name);

inline double unixSecondsOf(QDate date) {
  return 86'400 * double(QDate(1970, 1, 1).daysTo(date));
}

} // namespace tl
