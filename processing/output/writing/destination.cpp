#include "processing/output/writing/destination.h"

#include "core/os/system.h"
#include "processing/qgis/gdal_files.h"

#include <qgsproviderregistry.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QRegularExpression>

#include <ogrsf_frmts.h>

namespace tl {
namespace {

using Kind = Destination::Kind;

/// Splits "provider:uri" and "provider://uri". Anything else is a path.
std::pair<QString, QString> providerAndUriOf(const QString &text) {
  const QString prefix = text.section(':', 0, 0);
  const QString provider = prefix == "postgis" ? "postgres" : prefix;
  if (!text.contains(':') || !QgsProviderRegistry::instance()->providerList().contains(provider))
    return {{}, text};
  const QString uri = text.mid(prefix.size() + 1);
  return {provider, uri.startsWith("//") ? uri.mid(2) : uri};
}

void locateFile(Destination &to, const QString &provider, const QString &uri) {
  const QgsDataSourceUri database(provider.isEmpty() ? QString() : uri);
  QString file = database.database();
  QString table = database.table();
  if (file.isEmpty()) {
    const QString tableOption = "|layername=";
    const int option = int(uri.indexOf(tableOption, 0, Qt::CaseInsensitive));
    file = uri.left(option);
    table = option < 0 ? QString() : uri.mid(option + tableOption.size()).section('|', 0, 0);
  }
  to.isSpatiaLite = provider == "spatialite";
  const QString suffix = QFileInfo(file).suffix();
  // As QGIS does, we take a name with no known suffix to mean a GeoPackage.
  if (!to.isSpatiaLite && !FileFormat::of(file) &&
      (suffix.isEmpty() || QgsVectorFileWriter::driverForExtension(suffix).isEmpty()))
    file += ".gpkg";
  to.path = QFileInfo(file).absoluteFilePath();
  to.format = FileFormat::of(to.isSpatiaLite ? ".sqlite" : file);
  if (!to.format)
    to.refuse(Text::tr("a .%1 file cannot hold these rows and fields so that they read back. Use one of .%2.")
                  .arg(suffix, FileFormat::writableSuffixes().join(", .")));
  if (!to.format->isDatabase && to.format->geometry == FileFormat::Geometry::AsText && !table.isEmpty() &&
      to.format->driver != "CSV" && !to.definition.useRemapping())
    to.refuse(Text::tr("one sheet of a spreadsheet cannot be replaced alone. Name a file of its own."));

  const QString named = to.definition.createOptions.value("layerName").toString();
  const bool isPart =
      to.format->isDatabase && (!table.isEmpty() || !provider.isEmpty() || to.definition.useRemapping());
  to.kind = isPart ? Kind::TableInFile : Kind::LayerFile;
  to.table = table;
  if (to.table.isEmpty())
    to.table = named.isEmpty() ? QFileInfo(file).baseName() : named;
  if (!isPart &&
      to.table.contains(QRegularExpression("^(gpkg|sqlite_)", QRegularExpression::CaseInsensitiveOption)))
    to.table.prepend("layer_");
  // A database that is open cannot be overwritten as a file, but its table can be replaced.
  if (!isPart && to.format->isDatabase && heldOpenCheck()(to.path)) {
    const GDALDatasetUniquePtr held = openWithGdal(to.path);
    if (held && held->GetLayerCount() > 0 && held->GetLayer(0)->GetName() == to.table)
      to.kind = Kind::TableInFile;
  }
  // Rows that are appended to a file with no table named go to its first table, unless one has the usual
  // name.
  if (to.definition.useRemapping() && table.isEmpty()) {
    const GDALDatasetUniquePtr data = openWithGdal(to.path);
    if (data && data->GetLayerCount() > 0 && !data->GetLayerByName(qUtf8Printable(to.table)))
      to.table = data->GetLayer(0)->GetName();
  }
  to.result = to.format->isDatabase && (isPart || !named.isEmpty()) ? file + "|layername=" + to.table : file;
  if (isPart && to.table.contains(QRegularExpression("^(layer_styles|qgis_projects|gpkg.*|sqlite_.*)$",
                                                     QRegularExpression::CaseInsensitiveOption)))
    to.refuse(Text::tr("the database needs the table “%1” for itself. Choose another name.").arg(to.table));
}

void prepareAppending(Destination &to, const Run &run) {
  const QgsVectorLayer layer(
      to.kind == Kind::TableOnServer ? to.path : to.result, {}, to.provider,
      QgsVectorLayer::LayerOptions(run.context().transformContext(), /*loadDefaultStyle=*/false));
  if (!layer.isValid() || !layer.dataProvider()->capabilities().testFlag(compat::kAddFeatures))
    to.refuse(Text::tr("there is no layer there that takes more rows. Choose another, or do not append."));
  to.append = to.definition.remappingDefinition();
  to.append->setDestinationFields(layer.fields());
  to.append->setDestinationWkbType(layer.wkbType());
  to.append->setDestinationCrs(layer.crs());
}

} // namespace

std::function<bool(const QString &)> &heldOpenCheck() {
  static std::function<bool(const QString &)> check = [](const QString &file) {
    return os::isHeldOpen(file.toStdString());
  };
  return check;
}

QString frameName(qint64 index) {
  return QStringLiteral("frame_%1.png").arg(index, 6, 10, QChar('0'));
}

QStringList framesIn(const QString &folder) {
  return QDir(folder).entryList(QDir::Files).filter(QRegularExpression(R"(^frame_\d{6,}\.png$)"));
}

Use Destination::whole() const {
  return {.user = parameter,
          .file = kind == Kind::Frames ? path + '/' + frameName(0) : path,
          .table = kind == Kind::TableInFile ? table : QString()};
}

std::vector<Use> Destination::uses() const {
  if (kind == Kind::Memory)
    return {};
  if (kind == Kind::TableOnServer)
    return {useOfServerTable(parameter, provider, path)};
  if (kind == Kind::TableInFile)
    return {whole()};
  QStringList files = format ? format->filesOf(path) : QStringList{path};
  if (kind == Kind::Frames)
    files = (framesIn(path) << frameName(0)).replaceInStrings(QRegularExpression("^"), path + '/');
  std::vector<Use> all;
  for (const QString &file : std::as_const(files))
    all.push_back({parameter, file});
  return all;
}

QString Destination::styleFile() const {
  return kind == Kind::LayerFile && !format->isDatabase && !append ? sideFileOf(path, "qml") : QString();
}

QByteArray Destination::storedStyle() const {
  if (!format || !format->isDatabase)
    return format ? readBytes(styleFile()) : QByteArray();
  const GDALDatasetUniquePtr database = fileExists(path) ? openWithGdal(path, GDAL_OF_VECTOR) : nullptr;
  OGRLayer *styles = database ? database->GetLayerByName("layer_styles") : nullptr;
  if (!styles)
    return {};
  while (const OGRFeatureUniquePtr row{styles->GetNextFeature()}) {
    if (table.compare(row->GetFieldAsString("f_table_name"), Qt::CaseInsensitive) == 0 &&
        row->GetFieldAsInteger("useAsDefault") != 0)
      return row->GetFieldAsString("styleQML");
  }
  return {};
}

void Destination::refuse(const QString &reasonAndCure) const {
  QString where = path;
  // A server's URI may hold a password, so only its table is named.
  if (kind == Kind::TableOnServer)
    where = table;
  else if (kind == Kind::Memory)
    where = result;
  fail(Text::tr("%1 cannot be written to “%2”: %3").arg(parameter, where, reasonAndCure));
}

Destination locatedLayer(Destination to, const Run &run) {
  if (to.result.startsWith("memory:"))
    return to;
  const auto [provider, uri] = providerAndUriOf(to.result);
  if (provider.isEmpty() || provider == "ogr" || provider == "spatialite") {
    locateFile(to, provider, uri);
  } else {
    to.kind = Kind::TableOnServer;
    to.provider = provider;
    to.path = uri;
    to.table = QgsDataSourceUri(uri).table();
    to.result = QgsProcessingUtils::encodeProviderKeyAndUri(provider, uri);
  }
  if (to.definition.useRemapping())
    prepareAppending(to, run);
  return to;
}

} // namespace tl
