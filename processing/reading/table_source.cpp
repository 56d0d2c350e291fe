#include "processing/reading/table_source.h"

#include "processing/reading/delimited_text.h"
#include "processing/reading/values.h"

#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>

namespace tl {

QString TableSource::textFileIn(const QVariant &value) {
  const QFileInfo file(isText(value) ? value.toString() : QString());
  return QStringList{"csv", "tsv", "txt", "psv"}.contains(file.suffix().toLower()) && file.isFile()
             ? file.filePath()
             : QString();
}

TableSource::TableSource(const Run &run, const QString &parameter) {
  const QVariant value = run.parameters().value(parameter);
  mPath = textFileIn(value);
  if (isTextFile()) {
    mName = QFileInfo(mPath).fileName();
    mIsSpreadsheet = mHasGuardedText = true;
    return;
  }
  std::unique_ptr<QgsProcessingFeatureSource> features(
      QgsProcessingParameters::parameterAsSource(run.definition(parameter), value, run.context()));
  if (!features)
    fail(Text::tr("%1: “%2” cannot be opened as a table. Check the path and the layer name.")
             .arg(parameter, value.toString()));
  const auto *layer = QgsProcessingParameters::parameterAsVectorLayer(run.definition(parameter),
                                                                      wholeLayerOf(value), run.context());
  const bool isWhole = layer && layer->featureCount() == features->featureCount();
  adopt(std::move(features), layer, isWhole);
}

TableSource::TableSource(QgsVectorLayer &layer) {
  const QgsProcessingContext context;
  adopt(std::make_unique<QgsProcessingFeatureSource>(&layer, context), &layer, true);
}

void TableSource::adopt(std::unique_ptr<QgsProcessingFeatureSource> features, const QgsVectorLayer *layer,
                        bool isWhole) {
  mName = features->sourceName();
  if (layer) {
    const QString path = QgsProviderRegistry::instance()
                             ->decodeUri(layer->providerType(), layer->source())
                             .value("path")
                             .toString();
    mHasGuardedText = !textFileIn(path).isEmpty();
    mIsSpreadsheet =
        mHasGuardedText || QStringList{"xlsx", "xls", "ods"}.contains(QFileInfo(path).suffix().toLower());
    // QGIS misreads many CSV files, so a layer that is nothing but such a file is read from the file.
    if (mHasGuardedText && isWhole && !layer->isSpatial() && layer->subsetString().isEmpty() &&
        !layer->isModified() && layer->fields().count() == layer->dataProvider()->fields().count()) {
      mPath = path;
      return;
    }
  }
  mCrs = features->sourceCrs();
  mGeometryType = features->wkbType();
  mFeatures = std::move(features);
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
    for (int i = 0; mHasGuardedText && i < row.cells.size(); ++i) {
      if (isText(row.cells[i]))
        row.cells[i] = withoutSpreadsheetGuard(row.cells[i].toString());
    }
    return visit(row);
  };
  if (mFeatures) {
    QgsFeatureIterator features = mFeatures->getFeatures(QgsFeatureRequest(), compat::kSkipValidityChecks);
    for (QgsFeature feature; features.nextFeature(feature);) {
      row = {feature.id(), feature.attributes(), feature.geometry()};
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
