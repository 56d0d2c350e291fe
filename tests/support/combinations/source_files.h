#pragma once

#include "tests/support/combinations/script.h"
#include "tests/support/qgis_session.h"

#include <qgsvectorfilewriter.h>

/// Things as the files that users have.
namespace tl::test::combinations {

/// A line or an area has so many vertices on each edge that it has the same shape in any CRS.
constexpr int kVerticesPerEdge = 8;

/// The headers of the two columns of a table that give its positions.
struct PositionColumns {
  QString x;
  QString y;
};

inline QDateTime clockAt(double unixSeconds) {
  return utcOf(std::llround(1000 * unixSeconds));
}

inline QString cellsOf(const QgsPointXY &place) {
  return QString("%1,%2").arg(wrapped(place).x(), 0, 'f', 7).arg(place.y(), 0, 'f', 7);
}

/// Null for a thing that the CRS cannot hold in one piece.
inline QgsGeometry shapeIn(const QgsCoordinateReferenceSystem &crs, const Thing &thing) {
  if (crs.isGeographic())
    return thing.shape == Shape::Point ? QgsGeometry::fromPointXY(wrapped(thing.placeAt(thing.begins)))
                                       : cutAtDateLine(thing.inDegrees(kVerticesPerEdge));
  constexpr double kTornMetres = 2e6;
  const Projection projection(crs);
  QgsPolylineXY line;
  for (const QgsPointXY &place : thing.vertices(kVerticesPerEdge)) {
    const std::optional<QgsPointXY> position = projection.toMap(place);
    if (!position || (!line.isEmpty() && position->distance(line.back()) > kTornMetres))
      return {};
    line << *position;
  }
  if (thing.shape == Shape::Area)
    line.back() = line.front();
  return thing.through(line);
}

/// A moving point as a still one for each of its fixes, and any other thing as it is.
inline std::vector<Thing> fixesOf(const Thing &thing) {
  constexpr int kLegs = 12;
  std::vector<Thing> fixes(thing.moves() ? kLegs + 1 : 1, thing);
  for (int index = 0; thing.moves() && index <= kLegs; ++index) {
    Thing &fix = fixes[index];
    fix.number = 100 * thing.number + index;
    fix.begins = std::round(mix(thing.begins, thing.ends, double(index) / kLegs));
    fix.corners = {thing.corners.front() +
                   thing.travel * ((fix.begins - thing.begins) / (thing.ends - thing.begins))};
    fix.travel = {};
  }
  return fixes;
}

inline QString writeText(const QString &path, const QString &text) {
  QFile file(path);
  if (!file.open(QIODevice::WriteOnly) || file.write(text.toUtf8()) < 0)
    qFatal("cannot write %s", qPrintable(path));
  return path;
}

inline QString writeRows(const QString &path, const QString &uri, const std::vector<Row> &rows) {
  QgsVectorLayer *layer = addLayer("rows", uri, rows);
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = "GPKG";
  if (QgsVectorFileWriter::writeAsVectorFormatV3(layer, path, {}, options) != QgsVectorFileWriter::NoError)
    qFatal("cannot write %s", qPrintable(path));
  QgsProject::instance()->removeMapLayer(layer);
  return path;
}

/// In degrees if the source's own CRS cannot hold all of its things.
inline QString writeGeoPackage(const QString &path, const Source &source) {
  using Kind = Source::Kind;
  const QgsCoordinateReferenceSystem crs(source.crs);
  std::vector<Row> rows;
  for (const Thing &thing : source.things) {
    for (const Thing &fix : fixesOf(thing)) {
      QgsGeometry shape = shapeIn(crs, fix);
      if (shape.isNull() && !crs.isGeographic())
        return writeGeoPackage(path, {.kind = source.kind, .name = source.name, .things = source.things});
      if (thing.shape != Shape::Point)
        shape.convertToMultiType();
      QVariantList values{fix.number, fix.name};
      if (source.kind == Kind::Events || source.kind == Kind::Movers)
        values << clockAt(fix.begins);
      if (source.kind == Kind::Events)
        values << clockAt(fix.ends);
      rows.push_back({shape.asWkt(), values});
    }
  }
  const QString type = source.kind == Kind::Lines   ? "MultiLineString"
                       : source.kind == Kind::Areas ? "MultiPolygon"
                                                    : "Point";
  const QString times = source.kind == Kind::Events   ? "&field=begins:datetime&field=ends:datetime"
                        : source.kind == Kind::Movers ? "&field=begins:datetime"
                                                      : "";
  return writeRows(path, type + "?crs=" + source.crs + "&field=fid:integer&field=name:string" + times, rows);
}

inline QString tableOf(const Source &source, const PositionColumns &columns) {
  QString text = QString("name,%1,%2\n").arg(columns.x, columns.y);
  for (const Thing &thing : source.things)
    text += thing.name + ',' + cellsOf(thing.placeAt(0)) + '\n';
  return text;
}

inline QString kmlOf(const Source &source) {
  const std::size_t perFolder = source.things.size() / 2 + 1;
  QString text =
      R"(<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>)";
  for (std::size_t first = 0; first < source.things.size(); first += perFolder) {
    text += QString("<Folder><name>%1 from %2</name>\n").arg(source.name).arg(first + 1);
    for (std::size_t index = first; index < std::min(first + perFolder, source.things.size()); ++index)
      text += QString("<Placemark><name>%1</name><Point><coordinates>%2</coordinates></Point></Placemark>\n")
                  .arg(source.things[index].name, cellsOf(source.things[index].placeAt(0)));
    text += "</Folder>";
  }
  return text + "</Document></kml>";
}

inline QString geoJsonOf(const Source &source) {
  QStringList features;
  for (const Thing &thing : source.things)
    features << QString(R"({"type": "Feature", "id": %1, "properties": {"name": "%2"}, "geometry": %3})")
                    .arg(QString::number(thing.number), thing.name,
                         shapeIn(QgsCoordinateReferenceSystem(kDegrees), thing).asJson());
  return QString(R"({"type": "FeatureCollection", "features": [%1]})").arg(features.join(",\n"));
}

/// Returns the file's path, which is `stem` with a suffix.
inline QString writeSource(const QString &stem, const Source &source, const PositionColumns &columns) {
  switch (source.kind) {
  case Source::Kind::Table:
    return writeText(stem + ".csv", tableOf(source, columns));
  case Source::Kind::KmlFolders:
    return writeText(stem + ".kml", kmlOf(source));
  case Source::Kind::LineThenPoints:
    return writeText(stem + ".geojson", geoJsonOf(source));
  default:
    return writeGeoPackage(stem + ".gpkg", source);
  }
}

/// A feature for each leg of the way, with a speed and a scale of its own.
inline QString writeRouteLine(const QString &stem, const Script &script, bool isInDegrees) {
  const QString crs = isInDegrees ? kDegrees : script.region.homeCrs;
  const Projection projection{QgsCoordinateReferenceSystem(crs)};
  std::vector<Row> rows;
  for (int leg = 1; leg < int(script.way.size()); ++leg) {
    QgsPolylineXY line;
    for (const Point end : {script.way[leg - 1], script.way[leg]})
      line << projection.toMap(script.region.patch.at(end)).value();
    rows.push_back({QgsGeometry::fromPolylineXY(line).asWkt(),
                    {QString("Leg %1").arg(leg), 20 + 15 * leg, leg * script.region.usualScale()}});
  }
  return writeRows(stem + ".gpkg",
                   "LineString?crs=" + crs + "&field=name:string&field=speed:double&field=scale:double",
                   rows);
}

/// Fixes along the way, with a rest at its first bend.
inline QString writeRecording(const QString &stem, const Script &script, const PositionColumns &columns) {
  constexpr int kFixesPerLeg = 8;
  std::vector<Point> fixes{script.way.front()};
  for (std::size_t leg = 1; leg < script.way.size(); ++leg) {
    for (int fix = 1; fix <= kFixesPerLeg; ++fix)
      fixes.push_back(mix(script.way[leg - 1], script.way[leg], double(fix) / kFixesPerLeg));
    if (leg == 1)
      fixes.insert(fixes.end(), 4, script.way[leg]);
  }
  QString text = QString("name,time,speed,scale,%1,%2\n").arg(columns.x, columns.y);
  for (std::size_t fix = 0; fix < fixes.size(); ++fix) {
    const double seconds = std::round(script.storySeconds() * double(fix) / double(fixes.size() - 1));
    text +=
        QStringList{QString("Fix %1").arg(100 + fix), clockAt(kStoryStart + seconds).toString(Qt::ISODate),
                    "45", QString::number(script.region.usualScale(), 'f', 0),
                    cellsOf(script.region.patch.at(fixes[fix]))}
            .join(',') +
        '\n';
  }
  return writeText(stem + ".csv", text);
}

} // namespace tl::test::combinations
