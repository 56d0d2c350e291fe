#pragma once

#include "core/camera/route.h"

#include <qgsfeature.h>

namespace tl {

/// Finds a column that tells several trips in one table of fixes apart.
class TripColumns {
public:
  struct Finding {
    QString filter;      ///< This filter chooses one of the trips. It is empty if no column makes several.
    bool isSure = false; ///< Without this, the table only may hold several trips.
  };

  explicit TripColumns(const QgsFields &fields);

  /// Notes the values of one feature. Features are numbered in the order of these calls.
  void see(const QgsFeature &feature);
  /// Looks for a column that splits the route into trips. `features` has the feature's number for each fix.
  Finding findIn(const Route &route, const std::vector<int> &features) const;
  /// Returns a filter for one trip by the names of the columns alone, for a table that is too long to be
  /// read.
  QString likelyFilter() const;

private:
  /// Says what a column's name suggests that its values stand for. `Shapes` are those of GTFS.
  enum class Names { Nothing, Trips, Shapes };
  struct Column {
    int index = 0;
    QString name;
    Names names = Names::Nothing;
    QHash<QString, int> codes = {};  ///< The distinct values are numbered in the order in which they came.
    std::vector<int> ofFeature = {}; ///< This has the code of each feature's value.

    QString filter() const;
  };

  bool countsAnew(const std::vector<int> &groups, const std::vector<int> &features) const;

  std::vector<Column> mColumns;
  int mCounter = -1; ///< This field numbers the points of a trip. It is -1 if there is none.
  std::vector<double> mCounts;
  bool mIsGpx;
};

} // namespace tl
