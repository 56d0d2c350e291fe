#include "processing/output/writing/used_files.h"

#include "processing/output/writing/file_format.h"
#include "processing/qgis/gdal_files.h"

#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvirtuallayerdefinition.h>

#include <QRegularExpression>

#include <filesystem>
#include <set>

namespace tl {
namespace {

std::filesystem::path resolved(const QString &file) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(QFileInfo(file).absoluteFilePath().toStdU16String(), ignored);
}

bool holds(const std::filesystem::path &folder, const std::filesystem::path &file) {
  std::error_code ignored;
  return std::mismatch(folder.begin(), folder.end(), file.begin(), file.end()).first == folder.end() ||
         std::filesystem::equivalent(folder, file, ignored);
}

/// Returns the archive for a path that leads into one, and any other path as it is.
QString storedFileOf(QString path) {
  static const QRegularExpression archive(R"(^(/vsi(zip|gzip|tar|7z|rar)/\{?)+)");
  if (!path.contains(archive))
    return path;
  path.remove(archive).remove('}');
  while (path.contains('/') && !QFileInfo(path).isFile())
    path = path.section('/', 0, -2);
  return path;
}

/// Returns the table, and every name in the SQL of the query or the views that it is made from.
QStringList tablesBehind(GDALDataset &database, const QString &table, const QString &subset) {
  static const QRegularExpression name(R"re("([^"]+)"|`([^`]+)`|\[([^\]]+)\]|(\w+))re");
  QStringList tables{table};
  const auto addNamesIn = [&](const QString &sql) {
    QRegularExpressionMatchIterator names = name.globalMatch(sql);
    while (names.hasNext()) {
      const QRegularExpressionMatch match = names.next();
      if (const QString found = match.captured(match.lastCapturedIndex()); !tables.contains(found))
        tables << found;
    }
  };
  if (subset.contains("select", Qt::CaseInsensitive))
    addNamesIn(subset);
  QMap<QString, QString> views;
  if (OGRLayer *rows =
          database.ExecuteSQL("SELECT name, sql FROM sqlite_master WHERE type = 'view'", nullptr, nullptr)) {
    for (const auto &row : *rows)
      views.insert(QString::fromUtf8(row->GetFieldAsString(0)).toLower(), row->GetFieldAsString(1));
    database.ReleaseResultSet(rows);
  }
  for (int i = 0; i < tables.size(); ++i)
    addNamesIn(views.value(tables[i].toLower()));
  return tables;
}

class Collector {
public:
  explicit Collector(QString user) : mUser(std::move(user)) {}

  std::vector<Use> take() { return std::move(mUses); }

  void addSource(const QString &provider, const QString &source) {
    if (!isNew(provider + source))
      return;
    const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(provider, source);
    if (const QString path = parts.value("path").toString(); !path.isEmpty()) {
      const QString subset =
          provider == "spatialite" ? QgsDataSourceUri(source).sql() : parts["subset"].toString();
      addFile(parts["vsiPrefix"].toString() + path + parts["vsiSuffix"].toString(),
              parts["layerName"].toString(), parts["layerId"].toInt(), subset);
      mUses.push_back({mUser, sideFileOf(path, "qml")});
    } else if (!QgsDataSourceUri(source).table().isEmpty()) {
      mUses.push_back(useOfServerTable(mUser, provider, source));
    }
  }

  void addLayer(const QgsMapLayer *layer, const QgsProject *project) {
    if (!layer || !isNew(layer->id()))
      return;
    addSource(layer->providerType(), layer->source());
    const auto addById = [&](const QString &id) {
      addLayer(project ? project->mapLayer(id) : nullptr, project);
    };
    for (const QgsMapLayerDependency &dependency : layer->dependencies())
      addById(dependency.layerId());
    if (const auto *vector = qobject_cast<const QgsVectorLayer *>(layer)) {
      for (const QgsVectorLayerJoinInfo &join : vector->vectorJoins())
        addLayer(join.joinLayer(), project);
    }
    if (layer->providerType() != "virtual")
      return;
    const auto definition = QgsVirtualLayerDefinition::fromUrl(QUrl::fromEncoded(layer->source().toUtf8()));
    for (const QgsVirtualLayerDefinition::SourceLayer &part : definition.sourceLayers()) {
      if (part.isReferenced())
        addById(part.reference());
      else
        addSource(part.provider(), part.source());
    }
  }

private:
  bool isNew(const QString &key) { return mSeen.insert(key).second; }

  void addFile(const QString &path, QString table, int tableIndex, const QString &subset) {
    const FileFormat *format = FileFormat::of(path);
    const QString suffix = QFileInfo(path).suffix().toLower();
    if (const QString archive = storedFileOf(path); archive != path)
      return mUses.push_back({mUser, archive});
    if (QStringList{"csv", "tsv", "txt", "psv"}.contains(suffix))
      return addExisting({path, sideFileOf(path, "csvt"), sideFileOf(path, "prj")});
    addExisting(format && !format->isDatabase ? format->filesOf(path) : QStringList());
    // Opening a file of these formats would parse all of it, and it names no other files.
    if (format && !format->isDatabase)
      return;
    if (suffix == "vrt")
      addSourcesOfVrt(path);
    const GDALDatasetUniquePtr data = fileExists(path) ? openWithGdal(path) : nullptr;
    if (data && format) {
      OGRLayer *layer = table.isEmpty() ? data->GetLayer(tableIndex) : nullptr;
      if (layer)
        table = layer->GetName();
      for (const QString &used : tablesBehind(*data, table, subset))
        mUses.push_back({.user = mUser, .file = path, .table = used});
      return;
    }
    if (!QFileInfo(path).isDir())
      mUses.push_back({mUser, path});
    const CPLStringList files(data ? data->GetFileList() : nullptr);
    for (int i = 0; i < files.size(); ++i) {
      if (QFileInfo(files[i]).suffix().toLower() == "vrt")
        addSource("ogr", files[i]);
      // The sources of a vector VRT were added above, each with its table.
      else if (!QFileInfo(files[i]).isDir() && (suffix != "vrt" || data->GetRasterCount() > 0))
        mUses.push_back({mUser, storedFileOf(files[i])});
    }
  }

  /// Reads the sources from a VRT's XML, because GDAL lists neither the tables nor the members of a union.
  void addSourcesOfVrt(const QString &path) {
    QDomDocument document;
    QFile file(path);
    document.setContent(&file);
    const QDomNodeList sources = document.elementsByTagName("SrcDataSource");
    for (int i = 0; i < sources.size(); ++i) {
      const QDomElement source = sources.at(i).toElement();
      const QDomElement layer = source.parentNode().toElement();
      const QString named = source.text().trimmed().remove(QRegularExpression("^CSV:"));
      const QString sql = layer.firstChildElement("SrcSQL").text().simplified();
      QString table = layer.firstChildElement("SrcLayer").text().trimmed();
      if (table.isEmpty())
        table = layer.attribute("name");
      for (const QString &candidate : {QFileInfo(path).dir().filePath(named), named}) {
        if (fileExists(candidate) && isNew(candidate + '|' + table + sql))
          addFile(candidate, table, 0, sql);
      }
    }
  }

  void addExisting(const QStringList &files) {
    for (const QString &file : files) {
      if (fileExists(file))
        mUses.push_back({mUser, file});
    }
  }

  QString mUser;
  std::vector<Use> mUses;
  std::set<QString> mSeen;
};

} // namespace

bool Use::overlaps(const Use &other) const {
  if (!table.isEmpty() && !other.table.isEmpty() && table.compare(other.table, Qt::CaseInsensitive) != 0)
    return false;
  const auto mine = resolved(file);
  const auto theirs = resolved(other.file);
  return file == other.file ||
         (!mine.empty() && !theirs.empty() && (holds(mine, theirs) || holds(theirs, mine)));
}

Use useOfServerTable(const QString &user, const QString &provider, const QString &source) {
  const QgsDataSourceUri uri(source);
  const QString host = QStringList{"localhost", "127.0.0.1"}.contains(uri.host()) ? QString() : uri.host();
  return {.user = user,
          .file = QStringList{provider, uri.service(), host, uri.database()}.join(':'),
          .table = (uri.schema().isEmpty() ? "public" : uri.schema()) + '.' + uri.table()};
}

std::vector<Use> usesOf(const QString &user, const QString &provider, const QString &source) {
  Collector collector(user);
  collector.addSource(provider, source);
  return collector.take();
}

std::vector<Use> usesOf(const QString &user, const QgsMapLayer &layer, const QgsProject *project) {
  Collector collector(user);
  collector.addLayer(&layer, project);
  return collector.take();
}

std::vector<Use> usesOfInputs(const std::vector<LayerReference> &inputs, const Run &run) {
  std::vector<Use> all;
  const QgsProject *project = run.context().project();
  for (const LayerReference &input : inputs) {
    const QString &name = input.parameter;
    const QVariant &whole = input.value;
    const auto *layer = qobject_cast<QgsMapLayer *>(whole.value<QObject *>());
    if (!layer)
      layer = QgsProcessingUtils::mapLayerFromString(whole.toString(), run.context(),
                                                     /*allowLoadingNewLayers=*/false);
    QString provider = "ogr";
    QString source = whole.toString();
    QgsProcessingUtils::decodeProviderKeyAndUri(whole.toString(), provider, source);
    const std::vector<Use> uses = layer ? usesOf(name, *layer, project) : usesOf(name, provider, source);
    all.insert(all.end(), uses.begin(), uses.end());
  }
  const QString stored = project ? project->fileName() : QString();
  const QString inGeoPackage = "geopackage:";
  if (stored.startsWith(inGeoPackage))
    all.push_back({.user = Text::tr("the project"),
                   .file = stored.mid(inGeoPackage.size()).section('?', 0, 0),
                   .table = "qgis_projects"});
  else if (!stored.isEmpty())
    all.push_back({Text::tr("the project"), stored});
  return all;
}

} // namespace tl
