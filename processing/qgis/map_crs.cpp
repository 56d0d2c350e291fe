#include "processing/qgis/map_crs.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsexception.h>

namespace tl {

QgsCoordinateReferenceSystem conformalCrsFor(const std::vector<LonLat> &places) {
  const auto [centre, radius] = capAround(places);
  // The radius is in degrees. A UTM zone is 6 degrees wide, and those of the two hemispheres have the EPSG
  // codes from 32601 and from 32701.
  if (radius < 3 && std::abs(centre.lat) < 80) {
    const int zone = std::clamp(int((centre.lon + 180) / 6), 0, 59) + 1;
    return QgsCoordinateReferenceSystem::fromEpsgId((centre.lat >= 0 ? 32600 : 32700) + zone);
  }
  const QString origin =
      radius < 80 ? QStringLiteral("+proj=stere +lat_0=%1").arg(centre.lat, 0, 'f', 1) : "+proj=merc";
  // With its centre on the places, Mercator has its seam as far from them as can be.
  return QgsCoordinateReferenceSystem::fromProj(
      origin + QStringLiteral(" +lon_0=%1 +datum=WGS84 +units=m +no_defs").arg(centre.lon, 0, 'f', 1));
}

QString shortCrsText(const QgsCoordinateReferenceSystem &crs) {
  // USER ids mean nothing on another computer.
  return crs.authid().isEmpty() || crs.authid().startsWith("USER") ? "PROJ:" + crs.toProj() : crs.authid();
}

QString crsText(const QgsCoordinateReferenceSystem &crs) {
  if (!crs.isValid())
    return {};
  const QString text = shortCrsText(crs);
  const QString wkt = crs.toWkt(compat::kFullWkt);
  const bool losesNothing =
      text == crs.authid() || QgsCoordinateReferenceSystem(text).toWkt(compat::kFullWkt) == wkt;
  return losesNothing ? text : "WKT:" + wkt;
}

Point MapProjection::toMap(Point source) const {
  try {
    const QgsPointXY mapped = mTransform.transform(source.x, source.y);
    return {mapped.x(), mapped.y()};
  } catch (const QgsCsException &) {
    return {NAN, NAN};
  }
}

bool MapProjection::holds(Point source, Point mapped) const {
  try {
    const QgsPointXY back = mTransform.transform(mapped.x, mapped.y, Qgis::TransformDirection::Reverse);
    const double east = mIsFromDegrees
                            ? std::remainder(back.x() - source.x, 360) * std::cos(radians(source.y))
                            : back.x() - source.x;
    // The way there and back may miss by about a kilometre, in degrees or in metres.
    return Point{east, back.y() - source.y}.length() < (mIsFromDegrees ? 0.01 : 1000);
  } catch (const QgsCsException &) {
    return false;
  }
}

QgsGeometry MapProjection::toMap(QgsGeometry geometry) const {
  try {
    geometry.convertToStraightSegment();
    geometry.transform(mTransform);
  } catch (const QgsCsException &) {
    return {};
  }
  for (auto vertex = geometry.vertices_begin(); vertex != geometry.vertices_end(); ++vertex) {
    if (!Point{(*vertex).x(), (*vertex).y()}.isFinite())
      return {};
  }
  return geometry;
}

} // namespace tl
