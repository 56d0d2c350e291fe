#include "plugin/film_versions.h"

#include "plugin/algorithm_dialog.h"
#include "plugin/free_path.h"
#include "processing/film/edits/edits_layer.h"

#include <qgsproject.h>
#include <qgsvectorlayerutils.h>

namespace tl::filmVersions {
namespace {

QString ratioOf(const QVariant &frame) {
  return frameRatios().value(frame.toInt());
}

/// A flight may take another time in another frame, and a tour's edits would then miss their moments. So its
/// version is planned with the old film's length.
bool lendsLength(const StoredRequest &original) {
  return original.algorithm == "labeltour" && original.parameters.contains("EDITS") &&
         original.parameters.value("DURATION").toDouble() <= 0;
}

/// A table in a database has no name that we know to be free, so its version is temporary.
QString destinationBeside(const QString &original, const QString &shape) {
  const bool isFile = QFileInfo(original).isAbsolute() && !original.contains('|');
  return isFile ? freePathBeside(original, shape) : QgsProcessing::TEMPORARY_OUTPUT;
}

std::unique_ptr<QgsVectorLayer> copyOfEdits(QgsVectorLayer &table) {
  std::unique_ptr<QgsVectorLayer> copy = editsLayer::create();
  for (const QgsField &column : table.dataProvider()->fields()) {
    if (copy->fields().lookupField(column.name()) < 0)
      copy->dataProvider()->addAttributes({column});
  }
  copy->updateFields();
  QgsFeatureList rows = editsLayer::rowsOf(table);
  for (QgsFeature &row : rows)
    QgsVectorLayerUtils::matchAttributesToFields(row, copy->fields());
  editsLayer::setRows(*copy, rows);
  return copy;
}

/// Adds the shape to a name that another layer has too, and then a number if that is not enough.
void nameApart(QgsMapLayer &layer, const QString &shape) {
  const auto isTaken = [&](const QString &name) {
    return std::ranges::any_of(QgsProject::instance()->mapLayersByName(name),
                               [&](const QgsMapLayer *other) { return other != &layer; });
  };
  if (!isTaken(layer.name()))
    return;
  const QString withShape = layer.name() + ' ' + shape;
  QString name = withShape;
  for (int number = 2; isTaken(name); ++number)
    name = withShape + QStringLiteral(" (%1)").arg(number);
  layer.setName(name);
}

} // namespace

QVariantMap parametersFor(const StoredRequest &original, Time length, std::optional<int> frame) {
  QVariantMap parameters = original.parameters;
  if (frame)
    parameters["FRAME"] = *frame;
  if (lendsLength(original) && length > 0)
    parameters["DURATION"] = toSeconds(length);
  const QString shape = ratioOf(parameters.value("FRAME"));
  for (const char *name : {"ACTIVITIES", "CAMERA", "PRESENCES", "CONFLICTS"}) {
    if (const QString path = parameters.value(name).toString(); !path.isEmpty())
      parameters[name] = destinationBeside(path, shape);
  }
  return parameters;
}

void dropLentLength(StoredRequest &request, const StoredRequest &original, Time length) {
  if (lendsLength(original) && fromSeconds(request.parameters.value("DURATION").toDouble()) == length)
    request.parameters.remove("DURATION");
}

void setApart(StoredRequest &request, QList<QgsMapLayer *> newLayers) {
  QgsProject *project = QgsProject::instance();
  // A table of the user's own can serve both films, since the panel never writes into it.
  if (auto *table = project->mapLayer<QgsVectorLayer *>(request.parameters.value("EDITS").toString());
      editsLayer::isOne(table)) {
    newLayers << project->addMapLayer(copyOfEdits(*table).release());
    request.parameters["EDITS"] = newLayers.back()->id();
  }
  for (QgsMapLayer *layer : std::as_const(newLayers))
    nameApart(*layer, ratioOf(request.parameters.value("FRAME")));
}

} // namespace tl::filmVersions
