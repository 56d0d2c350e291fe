#include "processing/input/source/layer_origin.h"

#include "core/events/presences.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>

namespace tl {

QString sourceKeyOf(const QgsMapLayer &layer) {
  return shortHash(layer.publicSource().toUtf8());
}

QString sourceIdOf(const QgsMapLayer &layer) {
  return shortHash(layer.id().toUtf8());
}

QString projectIdOf(const QgsMapLayer &layer, const Run &run) {
  return run.context().project() && run.context().project()->mapLayer(layer.id()) ? sourceIdOf(layer)
                                                                                  : QString();
}

QString tableNameOf(const QgsMapLayer &layer) {
  const QVariantMap parts = QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  const QFileInfo file(parts["path"].toString());
  const auto listedName = [&] {
    return layer.dataProvider()->subLayers().value(0).section(QgsDataProvider::sublayerSeparator(), 1, 1);
  };
  // A GeoPackage's one table is the same whether the source names it or not. A name with a bar cannot stand
  // in a source, which gives its number.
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
  // Like QGIS, a layer shows at its zoomed-in limit but not at its zoomed-out one.
  const double toPixelSize = (1 - 1e-9) / (view.scale() / view.mapUnitsPerPixel());
  return whenInScaleRange(tree, mZoomedIn * toPixelSize, mZoomedOut > 0 ? mZoomedOut * toPixelSize : HUGE_VAL,
                          {period});
}

} // namespace tl
