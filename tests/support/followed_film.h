#pragma once

#include "processing/qgis/map_crs.h"
#include "tests/support/following.h"
#include "tests/support/qgis_session.h"

namespace tl::test {

/// Returns the riders of a table with the columns name, rank, time, lon and lat as they lie in a film, each
/// followed while it has at most this rank. The table is read here, and not by the product.
inline std::vector<FollowedPoint> ridersInTable(const QString &path, const MapCamera &camera,
                                                int worstRank = INT_MAX) {
  const MapProjection toMap(wgs84(), camera.crs, {});
  QStringList lines = QString::fromUtf8(readFile(path)).remove('\r').split('\n', Qt::SkipEmptyParts);
  const QStringList header = lines.takeFirst().split(',');
  struct Read {
    std::vector<Fix> fixes;
    SpanSet times;
    int rank = 0;
  };
  std::map<QString, Read> riders;
  for (const QString &line : std::as_const(lines)) {
    const QStringList cells = line.split(',');
    const auto cell = [&](const char *name) { return cells[header.indexOf(name)]; };
    Read &rider = riders[cell("name")];
    const Time time = camera.clock.timeAt(QDateTime::fromString(cell("time"), Qt::ISODate));
    if (!rider.fixes.empty() && rider.rank <= worstRank)
      append(rider.times, {rider.fixes.back().time, time});
    rider.fixes.push_back(
        {.time = time, .position = toMap.toMap(Point{cell("lon").toDouble(), cell("lat").toDouble()})});
    rider.rank = cell("rank").toInt();
  }
  std::vector<FollowedPoint> points;
  points.reserve(riders.size());
  for (const auto &[name, rider] : riders)
    points.push_back({.track = Track(rider.fixes), .times = rider.times});
  return points;
}

/// Returns the parameters of `labeltimeline` that follow all riders of such a table for 15 s.
inline QVariantMap followingAllIn(const QString &table) {
  return {{"LAYERS", QStringList{table}},
          {"TIME_FIELD", "time"},
          {"TRACK_ID", "name"},
          {"LABEL", "name"},
          {"FOLLOW", "true"},
          {"DURATION", 15},
          {"SOLVER", 2}};
}

} // namespace tl::test
