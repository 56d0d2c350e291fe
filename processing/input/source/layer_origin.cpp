#include "processing/input/source/layer_origin.h"

#include "core/events/presences.h"
#include "processing/input/source/original_layer.h"
#include "processing/run/open_layers.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>

#include <set>

namespace tl {
namespace {

/// Returns the steps of the way to a layer's data, from the file up to the root. Filters make no difference.
QStringList stepsToDataOf(const QgsMapLayer &layer) {
  const QString copied = layer.customProperty(kCopiedFrom).toString();
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QString path = copied.isEmpty() ? parts["path"].toString() : copied.section('|', 0, 0);
  if (QFileInfo::exists(path)) {
    QStringList steps = QFileInfo(path).canonicalFilePath().split('/', Qt::SkipEmptyParts);
    std::reverse(steps.begin(), steps.end());
    return steps;
  }
  // A server's address is no one else's business, so only its hash is used.
  const QgsDataSourceUri uri(layer.source());
  QString origin;
  if (layer.providerType() == "memory")
    origin = layer.id();
  else if (uri.table().isEmpty())
    origin = layer.publicSource();
  else
    origin = uri.host() + uri.service() + uri.database() + uri.schema();
  return {shortHash(origin.toUtf8())};
}

} // namespace

QString sourceKeyOf(const QgsMapLayer &layer) {
  return layer.customProperty(kKeyOfOriginal, shortHash(layer.publicSource().toUtf8())).toString();
}

QString sourceIdOf(const QgsMapLayer &layer) {
  return shortHash(layer.id().toUtf8());
}

QString projectIdOf(const QgsMapLayer &layer, const Run &run) {
  const bool isInProject = run.context().project() && run.context().project()->mapLayer(layer.id());
  return isInProject ? sourceIdOf(layer) : layer.customProperty(kIdOfOriginal).toString();
}

QString tableNameOf(const QgsMapLayer &layer) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QFileInfo file(parts["path"].toString());
  const auto listedName = [&] {
    return layer.dataProvider()->subLayers().value(0).section(QgsDataProvider::sublayerSeparator(), 1, 1);
  };
  // A GeoPackage's one table is the same whether the source names it or not. And a name with a bar cannot
  // stand in a source, which then gives the table's number. In both cases the provider is asked for the name.
  const bool isUnnamed =
      layer.providerType() == "ogr" && parts["layerName"].isNull() &&
      (file.suffix().toLower() == "gpkg" || (!parts["layerId"].isNull() && listedName().contains('|')));
  const QString table = isUnnamed ? listedName() : parts["layerName"].toString();
  for (const QString &name : {table, parts["table"].toString(), file.completeBaseName()}) {
    if (!name.isEmpty())
      return name;
  }
  return layer.name();
}

QStringList distinctTableNamesOf(const QList<const QgsMapLayer *> &layers) {
  QStringList tables;
  std::vector<QStringList> ways;
  for (const QgsMapLayer *layer : layers) {
    tables << tableNameOf(*layer);
    ways.push_back(stepsToDataOf(*layer));
  }
  QStringList distinct;
  for (int own = 0; own < tables.size(); ++own) {
    // The qualifier has the first step in which the way differs from that of each namesake.
    std::set<int> tellingSteps;
    for (int other = 0; other < tables.size(); ++other) {
      if (tables[other].compare(tables[own], Qt::CaseInsensitive) != 0 || ways[other] == ways[own])
        continue;
      const auto differing =
          std::mismatch(ways[own].begin(), ways[own].end(), ways[other].begin(), ways[other].end());
      tellingSteps.insert(int(differing.first - ways[own].begin()));
    }
    QStringList qualifier;
    for (const int step : tellingSteps)
      qualifier.prepend(ways[own].value(step));
    distinct << (qualifier.isEmpty() ? tables[own] : LabelKey::qualified(tables[own], qualifier.join('/')));
  }
  return distinct;
}

QgsExpressionContext expressionsFor(const QgsMapLayer &layer, const Run &run) {
  QgsExpressionContext expressions = run.context().expressionContext();
  return expressions << QgsExpressionContextUtils::globalScope()
                     << QgsExpressionContextUtils::projectScope(run.context().project())
                     << QgsExpressionContextUtils::layerScope(&layer);
}

ScaleRange::ScaleRange(const QgsMapLayer &layer)
    : mZoomedIn(layer.hasScaleBasedVisibility() ? layer.maximumScale() : 0),
      mZoomedOut(layer.hasScaleBasedVisibility() ? layer.minimumScale() : 0) {}

SpanSet ScaleRange::whenShown(const MapCamera &camera, const KeyframeTree &tree) const {
  const Span period = camera.camera.period();
  const QgsMapSettings view = camera.settingsAt(period.start + period.length() / 2);
  // As in QGIS, a layer shows at its zoomed-in limit but not at its zoomed-out one. So both limits are
  // lowered by a hair.
  const double toPixelSize = (1 - 1e-9) / (view.scale() / view.mapUnitsPerPixel());
  return whenInScaleRange(tree, mZoomedIn * toPixelSize, mZoomedOut > 0 ? mZoomedOut * toPixelSize : HUGE_VAL,
                          {period});
}

} // namespace tl
