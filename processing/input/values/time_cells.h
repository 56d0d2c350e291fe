#pragma once

#include <qgsfeature.h>
#include <qgsfeaturesource.h>

namespace tl {

/// The cells of a row that together give its time: one, or a date and a time of day, each perhaps in parts,
/// and a zone. They are found by the values of the first rows, with the columns' names as hints.
class TimeCells {
public:
  static QgsFeatureList sampleOf(const QgsFeatureSource &source);

  TimeCells() = default;
  /// The likeliest; empty if no column has times or is named so.
  static TimeCells foundIn(const QgsFields &fields, const QgsFeatureList &sample);
  /// A column that the user chose, with those that complete it. A whole date is left as it is unless
  /// `joinsDate`.
  static TimeCells around(int column, const QgsFields &fields, const QgsFeatureList &sample, bool joinsDate);

  bool isEmpty() const { return mDate.empty() && mTime.empty(); }
  /// The column, if its cells are the times as they stand; else -1.
  int plainColumn() const;
  bool uses(int column) const {
    return std::ranges::count(mDate, column) + std::ranges::count(mTime, column) > 0;
  }
  /// Those of the columns, with their units.
  const QString &header() const { return mHeader; }
  /// For the log: how the cells are put together. Empty if one is taken as it stands.
  QString decision() const;
  /// A warning, or nothing.
  const QString &doubt() const { return mDoubt; }

  /// For a TimeColumn.
  QVariant of(const QgsFeature &row) const;

private:
  class Finder;
  /// How a time of day is written.
  enum class Hours { Text, SixDigits, FourDigits, Counted };

  QString dateInPartsOf(const QgsFeature &row) const;
  QString dateOf(const QgsFeature &row) const;
  QString timeOfDayOf(const QgsFeature &row) const;

  std::vector<int> mDate; ///< One column, which may hold the whole time; or year, month and perhaps day.
  std::vector<int> mTime; ///< One column; or hours, minutes and perhaps seconds.
  Hours mHours = Hours::Text;
  double mSecondsPerCount = 3600;
  bool mMayLackTimeOfDay = false; ///< A row with a date alone then has that day, and else no time.
  int mZone = -1;
  QString mZoneOfHeader;
  QString mHeader;
  QString mDoubt;
};

} // namespace tl
