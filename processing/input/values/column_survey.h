#pragma once

#include "processing/input/values/header.h"

#include <qgsfeature.h>

#include <optional>

namespace tl {

/// Says what the first rows of a table show about one column, as far as it may hold times.
struct ColumnSurvey {
  /// This is the kind of at least two thirds of the values. It is `Nothing` if all cells are blank, `Days`
  /// for dates without a time of day, and `Instants` for dates with one.
  enum class Holds { Nothing, Other, Numbers, TimesOfDay, Days, Instants };

  /// Surveys the column with the index `number`, in the rows of `sample`.
  ColumnSurvey(const QgsField &field, int number, const QgsFeatureList &sample);

  bool says(Word meaning) const { return header.says(meaning); }
  /// Returns whether its numbers lie between 1989 and 2103 as Unix seconds, or as their thousandths,
  /// millionths or billionths.
  bool isUnixTime() const;
  /// Returns whether two thirds of its numbers lie in the range. That allows for a row of totals, or for 99
  /// as “unknown”.
  bool liesMostlyIn(double low, double high) const;
  /// Returns whether its numbers can all be read as hhmm, if `digits` is 4, or else as hhmmss.
  bool fitsClock(int digits) const { return digits == 4 ? fitsFour : fitsSix; }

  int index;
  Header header;
  /// This is the first value that is not blank, for use in messages.
  QString example;
  Holds holds = Holds::Nothing;
  /// The column's values change, and nearly always in one direction, as the times of a recording do.
  bool runsOneWay = false;
  /// At least one of the column's times says its zone.
  bool hasZones = false;
  /// All of the column's values are offsets from UTC, such as +02:00.
  bool holdsZones = true;
  bool holdsMonthNames = true;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  /// No number of the column has more digits than this before its decimal mark.
  int widest = 0;
  /// Some number has six digits of which the first is 0, as the time 083000 has.
  bool hasLeadingZero = false;
  /// The column's numbers go from 59 on to 100 more than once, as times do that are written hhmmss.
  bool skipsLikeClock = false;
  bool fitsFour = true;
  bool fitsSix = true;

private:
  void seeNumber(const QString &text, double number);

  std::vector<double> mNumbers;
};

/// Returns an offset from UTC in the form +02:00, from a cell such as +02:00, UTC+2 or -5.5. Any other cell
/// gives nothing.
std::optional<QString> zoneIn(const QVariant &cell);

} // namespace tl
