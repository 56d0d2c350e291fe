#pragma once

#include <qgsfeature.h>
#include <qgsfeaturesource.h>

namespace tl {

/// Knows the cells of a row that together give its time. That is one cell, or a date and a time of day, each
/// perhaps in parts, and perhaps a zone. They are found by the values of the first rows, with the columns'
/// names as hints.
class TimeCells {
public:
  /// Returns the first rows of a source, by which its columns are judged.
  static QgsFeatureList sampleOf(const QgsFeatureSource &source);

  TimeCells() = default;
  /// Returns the likeliest cells. They are empty if no column has times or is named as if it had.
  static TimeCells foundIn(const QgsFields &fields, const QgsFeatureList &sample);
  /// Returns a column that the user chose, with those that complete it. A column of whole dates gets the time
  /// of day from another one only if `joinsDate` is set.
  static TimeCells around(int column, const QgsFields &fields, const QgsFeatureList &sample, bool joinsDate);

  bool isEmpty() const { return mDate.empty() && mTime.empty(); }
  /// Returns the column whose cells are the times as they stand, or -1 if cells must be joined or converted.
  int plainColumn() const;
  bool uses(int column) const {
    return std::ranges::count(mDate, column) + std::ranges::count(mTime, column) > 0;
  }
  /// Returns the headers of the columns, with their units and with commas between them.
  const QString &header() const { return mHeader; }
  /// Returns a sentence for the log on how the cells are put together. It is empty if one cell is taken as it
  /// stands.
  QString decision() const;
  /// Returns a warning about how the times are read. It is empty if there is no doubt.
  const QString &doubt() const { return mDoubt; }

  /// Returns a row's time as one value, which a TimeColumn can read.
  QVariant of(const QgsFeature &row) const;

private:
  class Finder;
  /// A time of day is written as text like 08:30, as the digits hhmmss or hhmm, or as a count of some unit
  /// since midnight.
  enum class Hours { Text, SixDigits, FourDigits, Counted };

  QString dateInPartsOf(const QgsFeature &row) const;
  QString dateOf(const QgsFeature &row) const;
  QString timeOfDayOf(const QgsFeature &row) const;

  /// This is one column, which may hold the whole time, or those of the year, the month and perhaps the day.
  std::vector<int> mDate;
  /// This is one column for the time of day, or those of the hours, the minutes and perhaps the seconds.
  std::vector<int> mTime;
  Hours mHours = Hours::Text;
  /// With `Hours::Counted`, the first column of `mTime` counts units of this many seconds.
  double mSecondsPerCount = 3600;
  /// If this is set, a row with a date alone has that day as its time. Otherwise such a row has no time.
  bool mMayLackTimeOfDay = false;
  /// This column holds each row's offset from UTC. It is -1 if there is none.
  int mZone = -1;
  QString mZoneOfHeader;
  QString mHeader;
  QString mDoubt;
};

} // namespace tl
