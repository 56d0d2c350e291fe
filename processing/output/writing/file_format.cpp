#include "processing/output/writing/file_format.h"

#include "processing/qgis/gdal_files.h"
#include "processing/qgis/messages.h"

#include <qgsvectorfilewriter.h>

namespace tl {
namespace {

const std::vector<FileFormat> &formats() {
  using Geometry = FileFormat::Geometry;
  using Tables = FileFormat::Tables;
  static const std::vector<FileFormat> all{
      {.suffixes = {"gpkg"}, .driver = "GPKG", .isDatabase = true},
      {.suffixes = {"shp", "dbf"},
       .driver = "ESRI Shapefile",
       .tables = Tables::AsEmptyPoints,
       .sideSuffixes = {"shp", "shx", "dbf", "prj", "cpg", "qpj", "qix", "sbn", "sbx"},
       .longestText = 254},
      {.suffixes = {"csv"}, .driver = "CSV", .geometry = Geometry::AsText, .formulas = Formulas::Csv},
      // A spatial index would reorder the rows, and so change what a seed gives.
      {.suffixes = {"fgb"},
       .driver = "FlatGeobuf",
       .tables = Tables::Lost,
       .layerOptions = {"SPATIAL_INDEX=NO"}},
      {.suffixes = {"geojson", "json"}, .driver = "GeoJSON"},
      {.suffixes = {"geojsonl", "geojsons"}, .driver = "GeoJSONSeq"},
      {.suffixes = {"gml"}, .driver = "GML", .sideSuffixes = {"xsd", "gfs"}},
      {.suffixes = {"kml"}, .driver = "LIBKML"},
      {.suffixes = {"mif"},
       .driver = "MapInfo MIF",
       .geometry = Geometry::Flat,
       .sideSuffixes = {"mid"},
       .longestText = 254},
      {.suffixes = {"ods"}, .driver = "ODS", .geometry = Geometry::AsText, .formulas = Formulas::Ods},
      {.suffixes = {"sqlite"},
       .driver = "SQLite",
       .tables = Tables::AsEmptyPoints,
       .layerOptions = {"LAUNDER=NO"},
       .isDatabase = true},
      {.suffixes = {"tab"},
       .driver = "MapInfo File",
       .geometry = Geometry::Flat,
       .sideSuffixes = {"dat", "id", "map", "ind"},
       .longestText = 254},
      {.suffixes = {"xlsx"}, .driver = "XLSX", .geometry = Geometry::AsText}};
  return all;
}

} // namespace

QStringList FileFormat::filesOf(const QString &path) const {
  QStringList files{path};
  for (const QString &suffix : sideSuffixes)
    files << sideFileOf(path, suffix) << sideFileOf(path, suffix.toUpper());
  // SQLite would apply an old journal to the new file.
  if (isDatabase)
    files << path + "-wal" << path + "-shm" << path + "-journal";
  files.removeDuplicates();
  return files;
}

QString FileFormat::lossOf(compat::WkbType type) const {
  if (tables == Tables::Lost && type == compat::WkbType::NoGeometry)
    return Text::tr("it drops rows that have no geometry");
  if (geometry == Geometry::Flat && QgsWkbTypes::hasZ(type))
    return Text::tr("it drops Z, which holds the times of moving labels");
  return {};
}

const FileFormat *FileFormat::of(const QString &path) {
  for (const FileFormat &format : formats()) {
    if (format.suffixes.contains(QFileInfo(path).suffix().toLower()))
      return &format;
  }
  return nullptr;
}

QStringList FileFormat::writableSuffixes() {
  QStringList suffixes = QgsVectorFileWriter::supportedFormatExtensions();
  suffixes.erase(std::remove_if(suffixes.begin(), suffixes.end(), [](auto &s) { return !of("." + s); }),
                 suffixes.end());
  return suffixes;
}

} // namespace tl
