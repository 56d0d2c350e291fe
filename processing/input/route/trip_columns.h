#pragma once

#include "core/camera/route.h"

#include <qgsfeature.h>

namespace tl {

/// Finds a column that tells several trips in one table of fixes apart.
class TripColumns {
public:
  struct Finding {
    QString filter; ///< For one of the trips; empty if no column makes several.
    bool isSure = false;
  };

  explicit TripColumns(const QgsFields &fields);

  /// Features are numbered in the order of these calls.
  void see(const QgsFeature &feature);
  /// `features` has the number of each fix.
  Finding findIn(const Route &route, const std::vector<int> &features) const;
  /// By the names of the columns alone, for a table that is too long to be read.
  QString likelyFilter() const;

private:
  /// What a column's name says.
  enum class Names { Nothing, Trips, Shapes };
  struct Column {
    int index = 0;
    QString name;
    Names names = Names::Nothing;
    QHash<QString, int> codes = {};
    std::vector<int> ofFeature = {};

    QString filter() const;
  };

  bool countsAnew(const std::vector<int> &groups, const std::vector<int> &features) const;

  std::vector<Column> mColumns;
  int mCounter = -1; ///< The field that numbers the points of a trip.
  std::vector<double> mCounts;
  bool mIsGpx;
};

} // namespace tl
