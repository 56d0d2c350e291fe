#include "processing/writing/outputs.h"

#include "processing/options/map_crs.h"
#include "processing/reading/values.h"
#include "processing/style/layer_style.h"
#include "processing/writing/destinations.h"

#include <qgsmaplayertemporalproperties.h>
#include <qgsproviderregistry.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QScopeGuard>

namespace tl {
namespace {

class Styler : public QgsProcessingLayerPostProcessorInterface {
public:
  void postProcessLayer(QgsMapLayer *layer, QgsProcessingContext &, QgsProcessingFeedback *) override {
    applyStyle(layer);
  }
};

/// A Shapefile's default columns cut large numbers and long texts.
QgsFields widenedForShapefile(const QgsFields &fields) {
  QgsFields wide;
  for (QgsField field : fields) {
    if (int(field.type()) == QMetaType::Double) {
      field.setLength(32);
      field.setPrecision(15);
    } else if (int(field.type()) == QMetaType::QString) {
      field.setLength(254);
    }
    wide.append(field);
  }
  return wide;
}

} // namespace

void Outputs::writeLayer(const QString &name, Layout layout,
                         const std::function<void(const AddRow &)> &fill) {
  QgsProcessingContext &context = mRun.context();
  const QString suffix = QFileInfo(destinationOf(mRun, name)).suffix().toLower();
  if (suffix == "shp")
    layout.fields = widenedForShapefile(layout.fields);
  // GeoJSON can name no CRS but by its code; any other would be read as degrees.
  std::optional<MapProjection> toDegrees;
  if (suffix.endsWith("json") && layout.crs.isValid() && !layout.crs.authid().startsWith("EPSG")) {
    toDegrees.emplace(layout.crs, QgsCoordinateReferenceSystem("EPSG:4326"), context.transformContext());
    layout.crs = QgsCoordinateReferenceSystem("EPSG:4326");
  }

  const QString encoding = context.defaultEncoding();
  context.setDefaultEncoding("UTF-8");
  const auto restoreEncoding = qScopeGuard([&] { context.setDefaultEncoding(encoding); });
  QString destination;
  std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
      mRun.definition(name),
      mRun.isSet(name) ? mRun.parameters().value(name) : mRun.definition(name)->defaultValue(), layout.fields,
      layout.geometryType, layout.crs, context, destination));
  if (!sink)
    return;
  mUncommitted << destination;
  const auto check = [&](bool written) {
    if (!written)
      fail(Text::tr("%1 cannot be written to “%2”: %3. Check the disk, or choose another place.")
               .arg(name, destination, sink->lastError()));
  };
  const bool isTextFile = suffix == "csv" || suffix == "tsv";
  QgsFeatureList batch;
  fill([&](QVector<QVariant> attributes, const QgsGeometry &geometry) {
    for (int i = 0; isTextFile && i < attributes.size(); ++i) {
      if (isText(attributes[i]) && !attributes[i].isNull())
        attributes[i] = guardedForSpreadsheets(attributes[i].toString());
    }
    batch << QgsFeature(layout.fields);
    batch.back().setAttributes(attributes);
    batch.back().setGeometry(toDegrees ? toDegrees->toMap(geometry) : geometry);
    // A table in a database commits each call.
    if (batch.size() == 2000) {
      mRun.checkCancelled();
      check(sink->addFeatures(batch, QgsFeatureSink::FastInsert));
      batch.clear();
    }
  });
  check((batch.isEmpty() || sink->addFeatures(batch, QgsFeatureSink::FastInsert)) && sink->flushBuffer());
  sink.reset();
  if (layout.geometryType != compat::WkbType::NoGeometry && !isTextFile)
    storeStyle(destination);
  mResults[name] = destination;
}

void Outputs::storeStyle(const QString &destination) const {
  QgsProcessingContext &context = mRun.context();
  if (context.willLoadLayerOnCompletion(destination))
    context.layerToLoadOnCompletionDetails(destination)
        .setPostProcessor(std::make_unique<Styler>().release());
  auto *layer = qobject_cast<QgsVectorLayer *>(context.temporaryLayerStore()->mapLayer(destination));
  std::unique_ptr<QgsVectorLayer> opened;
  if (!layer) {
    opened = std::make_unique<QgsVectorLayer>(
        destination, QString(), "ogr", QgsVectorLayer::LayerOptions(context.transformContext(), false));
    layer = opened.get();
  }
  // Only labels need their style where the plugin is not, and a style table makes a file ask which layer to
  // open.
  if (!applyStyle(layer) || layer->providerType() == "memory" || !layer->temporalProperties()->isActive())
    return;
  QString problem;
  if (QStringList{"GPKG", "SQLite"}.contains(layer->storageType()) || layer->providerType() != "ogr") {
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
    const QString styleName = "Temporal Labeling " + parts.value("layerName").toString();
    // QGIS would ask in a dialog before it replaces a style.
    QStringList ids;
    QStringList names;
    QStringList descriptions;
    layer->listStylesInDatabase(ids, names, descriptions, problem);
    if (names.contains(styleName))
      layer->deleteStyleFromDatabase(ids[names.indexOf(styleName)], problem);
    problem.clear();
    layer->saveStyleToDatabase(styleName, {}, true, {}, problem);
  } else {
    bool saved = false;
    const QString message = layer->saveNamedStyle(layer->styleURI(), saved);
    problem = saved ? QString() : message;
  }
  if (!problem.isEmpty())
    mRun.warn(Text::tr("The style could not be stored with “%1”: %2").arg(destination, problem));
}

QVariantMap Outputs::commit() {
  mUncommitted.clear();
  return mResults;
}

void Outputs::takeBack(const QString &destination) const {
  QgsProcessingContext &context = mRun.context();
  if (const QFileInfo file(destination); file.isFile()) {
    if (file.suffix().toLower() == "shp")
      QgsVectorFileWriter::deleteShapeFile(destination);
    QFile::remove(destination);
    QFile::remove(file.dir().filePath(file.completeBaseName() + ".qml"));
  } else if (auto *layer = qobject_cast<QgsVectorLayer *>(
                 QgsProcessingUtils::mapLayerFromString(destination, context))) {
    // A table in a database that holds other things too.
    layer->dataProvider()->truncate();
    context.temporaryLayerStore()->removeMapLayer(layer);
  }
}

Outputs::~Outputs() {
  for (const QString &destination : std::as_const(mUncommitted))
    takeBack(destination);
}

} // namespace tl
