#pragma once

#include "tests/support/qgis_session.h"
#include "tests/support/races.h"

/// Made-up races as the files that people have. A race's metres are those of EPSG:3857 at the equator.
namespace tl::test {

constexpr qint64 kRaceStart = 1'900'000'000;

/// The race's origin lies on the equator at the longitude `east`.
inline QgsPointXY racePlaceOf(Point metres, double east = 10) {
  constexpr double kMetresPerDegree = 111'319.490793;
  return {std::remainder(east + metres.x / kMetresPerDegree, 360), metres.y / kMetresPerDegree};
}

inline QString raceTimeText(double seconds) {
  return clockText(double(kRaceStart) + seconds);
}

/// Writes a table with the columns name, rank, time, lon and lat, and returns its path.
inline QString writeRaceTable(const QString &fileName, const Race &race, double east = 10) {
  QString text = "name,rank,time,lon,lat\n";
  for (const Rider &rider : race) {
    for (const RaceFix &fix : rider.fixes) {
      const QgsPointXY place = racePlaceOf(fix.position, east);
      text +=
          QString("%1,%2,%3,%4,%5\n")
              .arg(QString::fromStdString(rider.name), QString::number(fix.rank), raceTimeText(fix.seconds),
                   QString::number(place.x(), 'f', 8), QString::number(place.y(), 'f', 8));
    }
  }
  return writeFile(fileName, text.toUtf8());
}

} // namespace tl::test
