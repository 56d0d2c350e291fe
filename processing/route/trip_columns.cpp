#include "processing/route/trip_columns.h"

#include "core/camera/trips.h"
#include "processing/values/values.h"

#include <qgsexpression.h>

namespace tl {

TripColumns::TripColumns(const QgsFields &fields) {
  for (int index = 0; index < fields.count(); ++index)
    mColumns.push_back({index, fields.at(index).name()});
}

void TripColumns::see(const QgsFeature &feature) {
  constexpr int kMostTrips = 2000;
  // A column that is empty at first seldom names a vehicle, and GPX has many of them.
  std::erase_if(mColumns, [&](const Column &column) {
    return column.codes.size() > kMostTrips ||
           (column.codes.isEmpty() && isBlank(feature.attribute(column.index)));
  });
  for (Column &column : mColumns) {
    const QString id = idOf(feature.attribute(column.index));
    column.ofFeature.push_back(*column.codes.insert(id, column.codes.value(id, int(column.codes.size()))));
  }
}

QString TripColumns::filterFor(const Route &route, const std::vector<int> &features) const {
  const Column *best = nullptr;
  for (const Column &column : mColumns) {
    if (column.codes.size() < 2 || (best && best->codes.size() <= column.codes.size()))
      continue;
    std::vector<int> groups;
    groups.reserve(features.size());
    for (const int feature : features)
      groups.push_back(column.ofFeature[feature]);
    best = areSeparateTrips(route, groups) ? &column : best;
  }
  return best ? QgsExpression::quotedColumnRef(best->name) + " = " +
                    QgsExpression::quotedString(best->codes.key(0))
              : QString();
}

} // namespace tl
