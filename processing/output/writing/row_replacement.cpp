#include "processing/output/writing/row_replacement.h"

#include "processing/animation/layer_fields.h"
#include "processing/output/writing/file_swap.h"
#include "processing/output/writing/layer_file.h"
#include "processing/qgis/gdal_files.h"

#include <qgsproviderregistry.h>

namespace tl {
namespace {

/// This is empty for a layer that is no file.
QString fileOf(const QgsVectorLayer &layer) {
  if (layer.providerType() != "ogr")
    return {};
  return QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source())["path"].toString();
}

bool isDatabase(const QgsVectorLayer &layer) {
  const FileFormat *format = FileFormat::of(fileOf(layer));
  return format && format->isDatabase;
}

/// GDAL cannot be trusted to change these files in place, but it writes again just what it has read of them.
/// That is not so for KML, GML and MapInfo's formats.
bool isRewritten(const QgsVectorLayer &layer) {
  const FileFormat *format = FileFormat::of(fileOf(layer));
  return format &&
         QStringList{"ESRI Shapefile", "GeoJSON", "GeoJSONSeq", "FlatGeobuf"}.contains(format->driver);
}

/// A database adds or deletes a list of rows in one transaction. So only the step between the two needs
/// taking back.
void replaceThroughProvider(QgsVectorLayer &layer, const RowReplacement &replacement) {
  QgsVectorDataProvider &provider = *layer.dataProvider();
  const auto refuse = [&] {
    const QString cause = provider.errors().join(' ').simplified();
    provider.clearErrors();
    fail(Text::tr("“%1” cannot be changed: %2").arg(layer.name(), cause));
  };
  QgsFeatureList added;
  for (const RowReplacement::Added &each : replacement.added)
    added << each.row;
  if (!added.isEmpty() && !provider.addFeatures(added, QgsFeatureSink::RollBackOnErrors))
    refuse();
  if (replacement.removed.isEmpty() || provider.deleteFeatures(replacement.removed))
    return;
  QgsFeatureIds addedIds;
  for (const QgsFeature &row : std::as_const(added))
    addedIds << row.id();
  provider.deleteFeatures(addedIds);
  refuse();
}

QgsFeatureList rowsAfter(const RowReplacement &replacement, const QgsVectorDataProvider &provider) {
  QgsFeatureList rows;
  QgsFeatureIterator stored = provider.getFeatures(QgsFeatureRequest());
  for (QgsFeature row; stored.nextFeature(row);) {
    if (!replacement.removed.contains(row.id()))
      rows << row;
  }
  for (const auto &[row, position] : replacement.added)
    rows.insert(position < 0 ? rows.size() : std::min<int>(position, int(rows.size())), row);
  return rows;
}

/// The file is written anew beside the old one, checked, and swapped in, as the output of a run is.
void rewriteFile(QgsVectorLayer &layer, const RowReplacement &replacement) {
  const QgsVectorDataProvider &provider = *layer.dataProvider();
  const QgsFeatureList rows = rowsAfter(replacement, provider);
  const QString path = fileOf(layer);
  const Destination to{.parameter = Text::tr("“%1”").arg(layer.name()),
                       .kind = Destination::Kind::LayerFile,
                       .result = path,
                       .path = path,
                       .table =
                           provider.subLayers().value(0).section(QgsDataProvider::sublayerSeparator(), 1, 1),
                       .format = FileFormat::of(path)};
  if (rows.isEmpty() && to.format->longestText == 0)
    to.refuse(
        Text::tr("with no rows left, that format would lose its columns. Plan again into a GeoPackage."));
  const auto fill = [&](const LayerContent::AddRow &add) {
    for (const QgsFeature &row : rows)
      add(row.attributes(), row.geometry());
  };
  QgsProcessingContext context;
  context.setTransformContext(layer.transformContext());
  QgsProcessingFeedback silent(false);
  FileSwap swap(to);
  writeLayerFile({.fields = provider.fields(),
                  .fill = fill,
                  .shape = {.geometryType = provider.wkbType()},
                  .crs = provider.crs()},
                 swap.file(), to, Run(context, silent));
  swap.prepare();
  swap.announce();
  swap.swapIn();
  swap.settle();
  layer.reload();
}

} // namespace

QString whyRowsCannotBeReplaced(const QgsVectorLayer &layer) {
  if (layer.isEditable())
    return Text::tr("“%1” is being edited. Save or discard those edits first.").arg(layer.name());
  if (!layer.subsetString().isEmpty())
    return Text::tr("“%1” has a filter. Clear that first.").arg(layer.name());
  const QFileInfo file(fileOf(layer));
  const QString cure = Text::tr("Plan again into a GeoPackage that you may write to.");
  if (layer.providerType() == "ogr" && !isDatabase(layer) && !isRewritten(layer))
    return Text::tr("“%1” is in a format whose rows cannot be changed safely. %2").arg(layer.name(), cure);
  const bool isWritable = isRewritten(layer)
                              ? file.isWritable() && QFileInfo(file.path()).isWritable() && !layer.readOnly()
                              : layer.supportsEditing();
  return isWritable ? QString() : Text::tr("“%1” is read-only. %2").arg(layer.name(), cure);
}

bool cutsLongTexts(const QgsVectorLayer &layer) {
  const FileFormat *format = FileFormat::of(fileOf(layer));
  return format && format->longestText > 0;
}

void replaceRows(QgsVectorLayer &layer, const RowReplacement &replacement) {
  if (const QString why = whyRowsCannotBeReplaced(layer); !why.isEmpty())
    fail(why);
  if (replacement.removed.isEmpty() && replacement.added.empty())
    return;
  if (isRewritten(layer))
    rewriteFile(layer, replacement);
  else
    replaceThroughProvider(layer, replacement);
  layer.updateExtents();
}

} // namespace tl
