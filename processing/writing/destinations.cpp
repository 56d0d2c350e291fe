#include "processing/writing/destinations.h"

#include "processing/reading/values.h"

#include <qgsproviderregistry.h>

#include <QDir>

namespace tl {
namespace {

/// A file, and a table in it where it is one of several.
struct Place {
  QString file;
  QString table;

  bool overlaps(const Place &other) const {
    return !file.isEmpty() && file == other.file &&
           (table.isEmpty() || other.table.isEmpty() || table == other.table);
  }
};

Place placeOf(const QString &uri) {
  QString path = uri.section('|', 0, 0);
  QString table = QgsProviderRegistry::instance()->decodeUri("ogr", uri).value("layerName").toString();
  if (uri.startsWith("ogr:")) {
    const QgsDataSourceUri parts(uri.mid(4));
    path = parts.database();
    table = parts.table();
  } else if (uri.startsWith("file:")) {
    path = QUrl(uri).toLocalFile();
  }
  const QFileInfo file(path);
  if (file.suffix().isEmpty() || path.startsWith("memory:"))
    return {};
  return {file.exists() ? file.canonicalFilePath() : QDir::cleanPath(file.absoluteFilePath()),
          table.toLower()};
}

QStringList sourcesIn(const QVariant &value, QgsProcessingContext &context) {
  QStringList sources;
  for (const QVariant &item : itemsOf(value)) {
    const QVariant whole = wholeLayerOf(item);
    const auto *layer = qobject_cast<QgsMapLayer *>(whole.value<QObject *>());
    layer = layer ? layer : QgsProcessingUtils::mapLayerFromString(whole.toString(), context, false);
    sources << (layer ? layer->source() : whole.toString());
  }
  return sources;
}

} // namespace

QString destinationOf(const Run &run, const QString &name) {
  QVariant value = run.parameters().value(name);
  if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>())
    value = QVariant::fromValue(value.value<QgsProcessingOutputLayerDefinition>().sink);
  if (value.userType() == qMetaTypeId<QgsProperty>())
    return value.value<QgsProperty>().valueAsString(run.context().expressionContext());
  return value.toString();
}

void refuseOverwrites(const Run &run) {
  std::vector<std::pair<QString, Place>> used;
  for (const auto *definition : run.algorithm().parameterDefinitions()) {
    const bool isLayer = QStringList{"source", "vector", "multilayer"}.contains(definition->type());
    for (const QString &source :
         isLayer ? sourcesIn(run.parameters().value(definition->name()), run.context()) : QStringList())
      used.emplace_back(definition->name(), placeOf(source));
  }
  for (const auto *definition : run.algorithm().destinationParameterDefinitions()) {
    const Place place = placeOf(destinationOf(run, definition->name()));
    for (const auto &[other, taken] : used) {
      if (place.overlaps(taken))
        fail(Text::tr("%1 would overwrite “%2”, which %3 uses. Choose another file, or another table in it.")
                 .arg(definition->name(), place.file, other));
    }
    used.emplace_back(definition->name(), place);
  }
}

} // namespace tl
