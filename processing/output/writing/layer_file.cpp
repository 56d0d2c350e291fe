#include "processing/output/writing/layer_file.h"

#include "processing/output/writing/fitted_rows.h"
#include "processing/qgis/gdal_files.h"
#include "processing/qgis/map_crs.h"

#include <QRegularExpression>
#include <qgsogrutils.h>
#include <qgsvectorfilewriter.h>

#include <future>

namespace tl {
namespace {

using AddRow = LayerContent::AddRow;

LayerContent inDegrees(const LayerContent &content, const Run &run) {
  LayerContent moved = content;
  moved.crs = wgs84();
  moved.fill = [content, &run](const AddRow &add) {
    const MapProjection toDegrees(content.crs, wgs84(), run.context().transformContext());
    content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &geometry) {
      add(cells, toDegrees.toMap(geometry));
    });
  };
  return moved;
}

struct Readback {
  qint64 rows = 0;
  Point firstInDegrees{NAN, NAN};
};

Readback readBack(const QString &file, const QString &table, const Run &run) {
  // A sheet's first row is its header, whatever the others hold.
  const CPLConfigOptionSetter xlsx("OGR_XLSX_HEADERS", "FORCE", /*bSetOnlyIfUndefined=*/false);
  const CPLConfigOptionSetter ods("OGR_ODS_HEADERS", "FORCE", /*bSetOnlyIfUndefined=*/false);
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const GDALDatasetUniquePtr data = openWithGdal(file, GDAL_OF_VECTOR);
  OGRLayer *layer = data ? data->GetLayerByName(qUtf8Printable(table)) : nullptr;
  if (data && !layer)
    layer = data->GetLayer(0);
  if (!layer)
    return {};
  std::vector<const char *> unread;
  unread.reserve(layer->GetLayerDefn()->GetFieldCount() + 1);
  for (int column = 0; column < layer->GetLayerDefn()->GetFieldCount(); ++column)
    unread.push_back(layer->GetLayerDefn()->GetFieldDefn(column)->GetNameRef());
  unread.push_back(nullptr);
  if (layer->TestCapability(OLCIgnoreFields))
    layer->SetIgnoredFields(unread.data());
  Readback found;
  // A database counts its rows faster than it hands them out.
  const bool isCounted = FileFormat::of(file)->isDatabase;
  while (!isCounted || found.rows == 0) {
    run.checkCancelled();
    const OGRFeatureUniquePtr row(layer->GetNextFeature());
    if (!row)
      break;
    ++found.rows;
    if (found.rows > 1 || !row->GetGeometryRef() || !layer->GetSpatialRef())
      continue;
    const QgsPoint first =
        QgsOgrUtils::ogrGeometryToQgsGeometry(OGRGeometry::ToHandle(row->GetGeometryRef())).vertexAt(0);
    const auto crs = QgsOgrUtils::OGRSpatialReferenceToCrs(
        OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference *>(layer->GetSpatialRef())));
    found.firstInDegrees =
        MapProjection(crs, wgs84(), run.context().transformContext()).toMap(Point{first.x(), first.y()});
  }
  if (isCounted)
    found.rows = layer->GetFeatureCount();
  return found;
}

/// Writes the file, and returns whether the rows read back in the right place.
bool writeOnce(const LayerContent &content, const QString &file, const FileFormat &format,
               const Destination &to, const Run &run) {
  const bool extends = to.append && fileExists(file);
  const qint64 rowsBefore = extends ? readBack(file, to.table, run).rows : 0;
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = format.driver;
  options.fileEncoding = "UTF-8";
  options.layerName = to.table;
  if (format.geometry != FileFormat::Geometry::Flat)
    options.datasourceOptions = QgsVectorFileWriter::defaultDatasetOptions(format.driver);
  // QGIS's empty SRID would leave an SQLite table without a CRS.
  options.layerOptions =
      format.layerOptions +
      QgsVectorFileWriter::defaultLayerOptions(format.driver).filter(QRegularExpression("=."));
  if (extends)
    options.actionOnExistingFile = QgsVectorFileWriter::AppendToLayerNoNewFields;
  // QGIS adds a suffix to any name that lacks the one it knows for the driver.
  QgsVectorFileWriter::MetaData known;
  const bool isRenamed =
      format.sideSuffixes.isEmpty() && QgsVectorFileWriter::driverMetadata(format.driver, known);
  const QString writtenAs =
      sideFileOf(file, isRenamed ? known.ext.section(' ', 0, 0) : format.suffixes.front());
  if (extends && format.sideSuffixes.isEmpty())
    VSIRename(qUtf8Printable(file), qUtf8Printable(writtenAs));
  std::unique_ptr<QgsVectorFileWriter> writer(QgsVectorFileWriter::create(
      writtenAs, to.append ? to.append->destinationFields() : content.fields,
      to.append ? to.append->destinationWkbType() : content.shape.geometryType,
      to.append ? to.append->destinationCrs() : content.crs, run.context().transformContext(), options));
  if (writer->hasError())
    to.refuse(Text::tr("%1. Choose another format or place.").arg(writer->errorMessage().simplified()));

  std::optional<QgsGeometry> first;
  LayerContent watched = content;
  watched.fill = [&](const AddRow &add) {
    content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &geometry) {
      first = first.value_or(geometry);
      add(cells, geometry);
    });
  };
  const qint64 rows = pourRows(watched, *writer, to, run);
  writer.reset();
  // A format with no rows may write no file.
  if (!fileExists(writtenAs))
    writeBytes(writtenAs, {});
  if (!fileExists(file) || format.sideSuffixes.isEmpty())
    VSIRename(qUtf8Printable(writtenAs), qUtf8Printable(file));
  // The rows are read back, because most drivers do not report a full disk.
  const Readback found = readBack(file, to.table, run);
  if (to.append ? found.rows < rowsBefore + rows : found.rows != rows)
    to.refuse(Text::tr("%1 of its %2 rows read back. Check the free disk space, or use a GeoPackage.")
                  .arg(found.rows - rowsBefore)
                  .arg(rows));
  if (to.append || !first || first->isEmpty())
    return true;
  const Point meant = MapProjection(content.crs, wgs84(), run.context().transformContext())
                          .toMap(Point{first->vertexAt(0).x(), first->vertexAt(0).y()});
  // This is about 20 cm, since MapInfo stores positions no more exactly.
  constexpr double kToleranceInDegrees = 2e-6;
  return !meant.isFinite() || (found.firstInDegrees - meant).length() < kToleranceInDegrees;
}

} // namespace

qint64 pourRows(const LayerContent &content, QgsFeatureSink &sink, const Destination &to, const Run &run) {
  std::optional<QgsRemappingProxyFeatureSink> mapped;
  if (std::optional<QgsRemappingSinkDefinition> mapping = to.append) {
    mapping->setSourceCrs(content.crs);
    QgsExpressionContext expressions = run.context().expressionContext();
    expressions.setFields(content.fields);
    mapped.emplace(*mapping, &sink).setExpressionContext(expressions);
    mapped->setTransformContext(run.context().transformContext());
  }
  QgsFeatureSink &target = mapped ? *mapped : sink;
  // The features are filled again for each batch, as making one costs a fifth of writing it.
  constexpr int kBatch = 2000;
  QgsFeatureList batch;
  qint64 count = 0;
  const auto flush = [&] {
    run.checkCancelled();
    if (!batch.isEmpty() && !target.addFeatures(batch, QgsFeatureSink::FastInsert))
      to.refuse(Text::tr("%1. Check the disk, or choose another place.").arg(sink.lastError().simplified()));
  };
  content.fill([&](const QVector<QVariant> &cells, const QgsGeometry &geometry) {
    if (count < kBatch)
      batch << QgsFeature(content.fields);
    QgsFeature &row = batch[int(count % kBatch)];
    row.setId(FID_NULL);
    row.setAttributes(cells);
    row.setGeometry(geometry);
    ++count;
    if (count % kBatch == 0)
      flush();
  });
  batch = batch.mid(0, int(count % kBatch));
  flush();
  return count;
}

void writeLayerFile(const LayerContent &content, const QString &file, const Destination &to, const Run &run,
                    const std::function<void()> &meanwhile) {
  const FileFormat &format = *FileFormat::of(file);
  FittedTexts texts;
  const LayerContent fitted = fittedTo(format, content, to, texts);
  std::future<bool> isInPlace = std::async(meanwhile ? std::launch::async : std::launch::deferred,
                                           [&] { return writeOnce(fitted, file, format, to, run); });
  if (meanwhile)
    meanwhile();
  // Asking lets qgis_process hear of Ctrl+C, which the other thread then sees.
  while (isInPlace.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout)
    run.isCancelled();
  // Many formats lose a custom CRS, or its datum shift. All of them keep degrees, so the second try is in
  // degrees.
  if (!isInPlace.get() && !writeOnce(inDegrees(fitted, run), file, format, to, run))
    to.refuse(Text::tr("its positions do not read back. Use a GeoPackage."));
  if (texts.disguised > 0 && !undisguise(file))
    to.refuse(Text::tr("it cannot be finished. Check the free disk space, or use a GeoPackage."));
  if (texts.cut > 0)
    run.warn(
        Text::tr("%1: “%2” cuts %3 texts at %4 bytes. A GeoPackage keeps them whole.")
            .arg(to.parameter, to.result, QString::number(texts.cut), QString::number(format.longestText)));
}

} // namespace tl
