#pragma once

#include "processing/input/values/header.h"

#include <qgsfeature.h>

#include <optional>

namespace tl {

/// What the first rows tell of a column, as far as times go.
struct ColumnSurvey {
  enum class Holds { Nothing, Other, Numbers, TimesOfDay, Days, Instants };

  ColumnSurvey(const QgsField &field, int number, const QgsFeatureList &sample);

  bool says(Word meaning) const { return header.says(meaning); }
  /// Whether its numbers are in this century or late in the last, as Unix seconds or their parts.
  bool isUnixTime() const;
  /// Whether two thirds of its numbers lie in the range. A row of totals, or 99 for unknown, does not.
  bool liesMostlyIn(double low, double high) const;
  /// Whether its numbers can all be read as hhmm, or as hhmmss.
  bool fitsClock(int digits) const { return digits == 4 ? fitsFour : fitsSix; }

  int index;
  Header header;
  QString example;
  Holds holds = Holds::Nothing;
  /// Its values change, and nearly always in one direction.
  bool runsOneWay = false;
  bool hasZones = false;  ///< Its times say their zone.
  bool holdsZones = true; ///< Its values are offsets, such as +02:00.
  bool holdsMonthNames = true;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  int widest = 0; ///< The most digits before a number's point.
  bool hasLeadingZero = false;
  /// Its numbers go from 59 on to 100 more than once.
  bool skipsLikeClock = false;
  bool fitsFour = true;
  bool fitsSix = true;

private:
  void seeNumber(const QString &text, double number);

  std::vector<double> mNumbers;
};

/// An offset from UTC with its sign, from +02:00, UTC+2 or -5.5.
std::optional<QString> zoneIn(const QVariant &cell);

} // namespace tl
