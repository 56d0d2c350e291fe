#include "processing/input/route/trip_columns.h"

#include "core/camera/trips.h"
#include "processing/input/values/header.h"
#include "processing/input/values/values.h"

#include <qgsexpression.h>

namespace tl {

TripColumns::TripColumns(const QgsFields &fields)
    : mIsGpx(fields.lookupField("track_fid") >= 0 || fields.lookupField("route_fid") >= 0) {
  for (int index = 0; index < fields.count(); ++index) {
    const Header header(fields.at(index).name());
    const bool namesTrips =
        header.isJust(Word::TripByItself) ||
        (header.startsWith(Word::Trip) && header.without({Word::Identifier}).isJust(Word::Trip));
    if (header.endsWith(Word::Counter)) {
      mCounter = mIsGpx ? -1 : index;
    } else if (!header.says(Word::Measure)) {
      Names names = Names::Nothing;
      if (header.isJust(Word::Shape))
        names = Names::Shapes;
      else if (namesTrips && !mIsGpx)
        names = Names::Trips;
      mColumns.push_back({.index = index, .name = header.text(), .names = names});
    }
  }
}

void TripColumns::see(const QgsFeature &feature) {
  constexpr int kMostTrips = 2000;
  // A column is given up once it has too many values to name trips. So is one that is empty at first, since
  // that seldom names a vehicle, and GPX has many of them.
  std::erase_if(mColumns, [&](const Column &column) {
    return (column.codes.size() > kMostTrips &&
            (column.names == Names::Nothing || 2 * column.codes.size() > std::ssize(column.ofFeature))) ||
           (column.codes.isEmpty() && isBlank(feature.attribute(column.index)));
  });
  for (Column &column : mColumns) {
    const QString id = idOf(feature.attribute(column.index));
    const int code = column.codes.value(id, int(column.codes.size()));
    column.codes.insert(id, code);
    column.ofFeature.push_back(code);
  }
  if (mCounter >= 0)
    mCounts.push_back(parseNumber(feature.attribute(mCounter)).value_or(0));
}

QString TripColumns::Column::filter() const {
  return QgsExpression::quotedColumnRef(name) + " = " + QgsExpression::quotedString(codes.key(0));
}

/// Returns whether the points' numbers start again wherever the group changes, and only there.
bool TripColumns::countsAnew(const std::vector<int> &groups, const std::vector<int> &features) const {
  for (std::size_t i = 1; i < groups.size() && mCounter >= 0; ++i) {
    if ((mCounts[features[i]] < mCounts[features[i - 1]]) != (groups[i] != groups[i - 1]))
      return false;
  }
  return mCounter >= 0;
}

TripColumns::Finding TripColumns::findIn(const Route &route, const std::vector<int> &features) const {
  const Column *best = nullptr;
  std::tuple<bool, Names, int> bestRank;
  for (const Column &column : mColumns) {
    if (column.codes.size() < 2 || 2 * std::size_t(column.codes.size()) > features.size())
      continue;
    std::vector<int> groups;
    groups.reserve(features.size());
    for (const int feature : features)
      groups.push_back(column.ofFeature[feature]);
    // The days of one journey follow each other in time, wherever each starts, so their jumps do not count.
    // Storms follow each other too, but their column has a name that says so.
    const double jumps = mIsGpx || (route.isRecorded && column.names == Names::Nothing)
                             ? 0
                             : shareOfJumps(route.points, groups);
    const bool isSure = column.names == Names::Shapes || (column.names == Names::Trips && jumps > 0) ||
                        ((jumps > 0.5 || (column.names == Names::Trips && !route.isRecorded)) &&
                         countsAnew(groups, features)) ||
                        areSeparateTrips(route, groups);
    // A sure column wins, then the better name, and then the one with fewer trips.
    const std::tuple rank(isSure, column.names, -int(column.codes.size()));
    if ((isSure || jumps > 0.5) && (!best || rank > bestRank)) {
      best = &column;
      bestRank = rank;
    }
  }
  return best ? Finding{best->filter(), std::get<0>(bestRank)} : Finding();
}

QString TripColumns::likelyFilter() const {
  const auto found = std::ranges::find_if(mColumns, [](const Column &column) {
    return column.names != Names::Nothing && column.codes.size() > 1;
  });
  return found == mColumns.end() ? QString() : found->filter();
}

} // namespace tl
