#include "processing/input/tables/table_source.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/tables/delimited_text.h"
#include "processing/input/values/values.h"
#include "processing/qgis/gdal_files.h"
#include "processing/qgis/whole_features.h"
#include "processing/run/open_layers.h"

#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace tl {
namespace {

/// Returns whether a file is what some formats write for a table that has no rows: it has no layer, or no
/// bytes.
bool holdsNoTable(const QString &file) {
  const GDALDatasetUniquePtr data = openWithGdal(file, GDAL_OF_VECTOR);
  return data ? data->GetLayerCount() == 0
              : QFileInfo(file).isFile() && QFileInfo(file).size() == 0 &&
                    (QFileInfo(file).suffix().startsWith("geojson") || QFileInfo(file).suffix() == "fgb");
}

} // namespace

QString TableSource::textFileIn(const QVariant &value) {
  const QFileInfo file(isText(value) ? value.toString() : QString());
  return QStringList{"csv", "tsv", "txt", "psv"}.contains(file.suffix().toLower()) && file.isFile()
             ? file.filePath()
             : QString();
}

QString TableSource::textFileOf(const QgsVectorLayer &layer) {
  const bool isPlain = !layer.isSpatial() && !layer.isModified() && layer.dataProvider() &&
                       layer.fields().count() == layer.dataProvider()->fields().count();
  return isPlain ? textFileIn(QgsProviderRegistry::instance()
                                  ->decodeUri(layer.providerType(), layer.source())
                                  .value("path"))
                 : QString();
}

void TableSource::adoptTextFile(const QString &path) {
  mPath = path;
  mName = QFileInfo(mPath).fileName();
  mIsSpreadsheet = true;
  mFormulas = Formulas::Csv;
  mStyleFile = sideFileOf(mPath, "qml");
}

TableSource::TableSource(const LayerReference &reference, const Run &run) {
  const QVariant &value = reference.value;
  if (const QString path = textFileIn(value); !path.isEmpty()) {
    adoptTextFile(path);
    return;
  }
  QgsVectorLayer *layer = vectorLayerOf(value, run);
  // Labels in a format with short cells get their longest columns from their style.
  if (layer && std::ranges::any_of(layer->fields().names(), field::holdsIdsOfStyle))
    loadStyleOnce(*layer, run);
  std::unique_ptr<QgsProcessingFeatureSource> features = featureSourceOf(value, run);
  if (const QString file = value.toString(); !features && holdsNoTable(file)) {
    mName = QFileInfo(file).fileName();
    mIsVoid = true;
    return;
  }
  if (!features)
    fail(Text::tr("%1: “%2” cannot be opened as a table. Check the path and the layer name.")
             .arg(reference.parameter, value.toString()));
  const bool isWhole = layer && layer->featureCount() == features->featureCount();
  adopt(std::move(features), layer, isWhole);
}

TableSource::TableSource(QgsVectorLayer &layer) {
  const QgsProcessingContext context;
  adopt(std::make_unique<QgsProcessingFeatureSource>(&layer, context), &layer, /*isWhole=*/true);
}

void TableSource::adopt(std::unique_ptr<QgsProcessingFeatureSource> features, const QgsVectorLayer *layer,
                        bool isWhole) {
  mName = features->sourceName();
  mLayer = layer;
  if (layer) {
    const QString path = QgsProviderRegistry::instance()
                             ->decodeUri(layer->providerType(), layer->source())
                             .value("path")
                             .toString();
    const QString suffix = QFileInfo(path).suffix().toLower();
    mStyleFile = sideFileOf(path, "qml");
    if (!textFileIn(path).isEmpty())
      mFormulas = Formulas::Csv;
    else if (suffix == "ods")
      mFormulas = Formulas::Ods;
    mIsSpreadsheet = mFormulas == Formulas::Csv || QStringList{"xlsx", "xls", "ods"}.contains(suffix);
    // QGIS misreads many CSV files, so a layer that is nothing but such a file is read from the file.
    if (isWhole && layer->subsetString().isEmpty() && !textFileOf(*layer).isEmpty()) {
      mPath = path;
      return;
    }
  }
  QgsFeature first;
  mIsVoid = !WholeFeatures(mName, [&] {
               return features->getFeatures(QgsFeatureRequest().setLimit(1), compat::kSkipValidityChecks);
             }).next(first);
  mCrs = features->sourceCrs();
  mGeometryType = features->wkbType();
  mFeatures = std::move(features);
}

QgsFields TableSource::fields() const {
  QgsFields fields;
  for (QgsField field : mFeatures ? mFeatures->fields() : QgsFields()) {
    field.setName(unguarded(field.name(), mFormulas));
    fields.append(field);
  }
  return fields;
}

bool TableSource::load() {
  if (!isTextFile())
    return true;
  QFile file(mPath);
  if (!file.open(QIODevice::ReadOnly))
    fail(Text::tr("“%1” cannot be read: %2.").arg(mPath, file.errorString()));
  if (file.size() > 500'000'000)
    fail(Text::tr("“%1” is larger than 500 MB. Split the animation, or store the table in a GeoPackage.")
             .arg(mPath));
  bool guessed = false;
  mText = decodeText(file.readAll(), guessed);
  return !guessed;
}

void TableSource::forEachRow(QChar delimiter, const Visit &visit) const {
  Row row;
  const auto emitRow = [&] {
    for (int i = 0; mFormulas != Formulas::None && i < row.cells.size(); ++i) {
      if (isText(row.cells[i]))
        row.cells[i] = unguarded(row.cells[i].toString(), mFormulas);
    }
    return visit(row);
  };
  if (mFeatures) {
    WholeFeatures features(
        mName, [&] { return mFeatures->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks); });
    for (QgsFeature feature; features.next(feature);) {
      row = {.number = feature.id(), .cells = feature.attributes(), .geometry = feature.geometry()};
      if (!emitRow())
        return;
    }
    return;
  }
  DelimitedText text(mText, delimiter);
  for (QStringList cells; text.next(cells);) {
    ++row.number;
    if (text.hasOpenQuote())
      fail(Text::tr("Row %1 of “%2” opens a quote that never closes. Close or remove it.")
               .arg(QString::number(row.number), mName));
    row.cells.clear();
    for (const QString &cell : cells)
      row.cells << cell;
    if (!emitRow())
      return;
  }
}

} // namespace tl
