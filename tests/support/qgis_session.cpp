#include "tests/support/qgis_session.h"

#include "processing/film/camera/stored_camera.h"
#include "processing/provider.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayerlabeling.h>

#include <QDir>

namespace tl::test {
namespace {

QTemporaryDir &scratch() {
  static QTemporaryDir folder;
  return folder;
}

} // namespace

void withQgis(int argc, char **argv, const std::function<int()> &body) {
  qputenv("QT_QPA_PLATFORM", "offscreen");
  const QgsApplication application(argc, argv, true, scratchPath("profile"));
  QgsApplication::setPrefixPath(TL_QGIS_PREFIX, true);
  QgsApplication::initQgis();
  QgsApplication::processingRegistry()->addProvider(new Provider);
  const int result = body();
  QgsProject::instance()->clear();
  scratch().remove();
  // QGIS's own teardown is slow, and is not what is tested.
  std::fflush(nullptr);
  std::_Exit(result);
}

QString scratchPath(const QString &name) {
  return scratch().filePath(name);
}

QString writeFile(const QString &name, const QByteArray &content) {
  QFile file(scratchPath(name));
  if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size())
    qFatal("cannot write %s", qPrintable(name));
  return file.fileName();
}

QByteArray readFile(const QString &path) {
  QFile file(path);
  return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QString sharedData(const QString &name) {
  const QDir data(TL_SOURCE "/../shared/data");
  return data.exists() ? data.canonicalPath() + '/' + name : QString();
}

QgsVectorLayer *addLayer(const QString &name, const QString &uri, const std::vector<Row> &rows) {
  auto *layer = new QgsVectorLayer(uri, name, "memory");
  QgsFeatureList features;
  for (const Row &row : rows) {
    features << QgsFeature(layer->fields());
    features.back().setGeometry(QgsGeometry::fromWkt(row.wkt));
    for (int i = 0; i < row.values.size(); ++i)
      features.back().setAttribute(i, row.values[i]);
  }
  if (!layer->dataProvider()->addFeatures(features))
    qFatal("cannot fill %s", qPrintable(name));
  QgsProject::instance()->addMapLayer(layer);
  return layer;
}

QgsPalLayerSettings labelSettings(const QString &field, double pixels) {
  QgsTextFormat format;
  format.setFont(QFont("Open Sans"));
  format.setSizeUnit(compat::kPixels);
  format.setSize(pixels);
  format.buffer().setEnabled(true);
  format.buffer().setSizeUnit(compat::kPixels);
  format.buffer().setSize(2);
  QgsPalLayerSettings settings;
  settings.fieldName = field;
  settings.setFormat(format);
  settings.placement = compat::LabelPlacement::OverPoint;
  settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::OffsetQuad),
                                               QgsProperty::fromValue(1));
  return settings;
}

void setLabeling(QgsVectorLayer *layer, const QgsPalLayerSettings &settings) {
  layer->setLabeling(new QgsVectorLayerSimpleLabeling(settings));
  layer->setLabelsEnabled(true);
}

Call::Call(const QString &id, const QVariantMap &parameters,
           const std::function<void(Call &, const QString &)> &onProgress)
    : QgsProcessingFeedback(false) {
  mContext.setProject(QgsProject::instance());
  if (onProgress)
    connect(this, &QgsFeedback::progressChanged, this, [this, onProgress] { onProgress(*this, mStep); });
  const auto *algorithm =
      QgsApplication::processingRegistry()->algorithmById(id.contains(':') ? id : "temporallabeling:" + id);
  try {
    if (algorithm->checkParameterValues(parameters, mContext, &mError))
      mResults = algorithm->run(parameters, mContext, this, nullptr, {}, false);
  } catch (const QgsProcessingException &error) {
    mError = error.what();
  }
}

QString Call::withoutTitles(QString text) {
  static const QRegularExpression kTitleAndId(R"(“[^”]+” \(([A-Z_]+)\))");
  return text.replace(kTitleAndId, "\\1");
}

QgsVectorLayer *Call::layer(const QString &name) {
  const QString id = mResults.value(name).toString();
  if (id.isEmpty())
    qFatal("no %s: %s", qPrintable(name), qPrintable(mError));
  QgsMapLayer *layer = QgsProject::instance()->mapLayer(id);
  layer = layer ? layer : mContext.takeResultLayer(id);
  if (bool loaded = false; !layer) {
    // In two steps, as the QGIS window does it.
    layer = new QgsVectorLayer(id, name);
    layer->loadDefaultStyle(loaded);
  }
  QgsProject::instance()->addMapLayer(layer);
  return qobject_cast<QgsVectorLayer *>(layer);
}

MapCamera cameraOf(QgsVectorLayer *layer) {
  TableSource source(*layer);
  return readCamera(source, QgsCoordinateReferenceSystem(), {});
}

QString saveAs(QgsVectorLayer *layer, const QString &name, const QString &driver) {
  QgsVectorFileWriter::SaveVectorOptions options;
  options.driverName = driver;
  if (QgsVectorFileWriter::writeAsVectorFormatV3(layer, scratchPath(name), {}, options) !=
      QgsVectorFileWriter::NoError)
    qFatal("cannot write %s", qPrintable(name));
  return scratchPath(name);
}

} // namespace tl::test
