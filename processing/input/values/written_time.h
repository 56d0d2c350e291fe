#pragma once

#include <QDate>
#include <QVariant>

#include <optional>

namespace tl {

/// A time as one cell gives it. Some forms say what they mean only beside the other cells of their column.
struct WrittenTime {
  enum class Form { Unreadable, Date, Number, DayAndMonth, TimeOfDay };
  /// How much a time leaves unsaid.
  enum class Grain { Instant, Day, Month, Year };

  Form form = Form::Unreadable;
  double number = 0;
  int year = 0;  ///< Negative for BC.
  int first = 1; ///< The month; or of DayAndMonth, whichever is written first.
  int second = 1;
  double seconds = 0; ///< From midnight in UTC, so it may lie outside the day.
  Grain grain = Grain::Instant;

  /// With no zone, a time is UTC.
  static WrittenTime of(const QVariant &value);
  /// Of digits like 20231229, with hours, minutes and seconds as far as there are any.
  static WrittenTime ofDigits(double number);

  QDate date(bool isDayFirst = false) const {
    return {year, isDayFirst ? second : first, isDayFirst ? first : second};
  }
};

/// From 1 to 12 for an English name or its first three letters or more; else 0.
int monthNamed(const QString &name);

inline double unixSecondsOf(QDate date) {
  return 86'400 * double(QDate(1970, 1, 1).daysTo(date));
}

} // namespace tl
