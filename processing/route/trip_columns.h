#pragma once

#include "core/camera/route.h"

#include <qgsfeature.h>

namespace tl {

/// Finds a column that tells several trips in one table of fixes apart.
class TripColumns {
public:
  explicit TripColumns(const QgsFields &fields);

  /// Features are numbered in the order of these calls.
  void see(const QgsFeature &feature);
  /// A filter for one of the trips; empty if no column makes several. `features` has the number of each fix.
  QString filterFor(const Route &route, const std::vector<int> &features) const;

private:
  struct Column {
    int index = 0;
    QString name;
    QHash<QString, int> codes = {};
    std::vector<int> ofFeature = {};
  };

  std::vector<Column> mColumns;
};

} // namespace tl
