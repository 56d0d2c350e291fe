#include "processing/run/file_parts.h"

#include <qgsmaplayertemporalproperties.h>
#include <qgsproviderregistry.h>

namespace tl {
namespace {

/// Describes the features of one kind of geometry in one layer of a file.
struct FilePart {
  int layerNumber = 0;
  QString layerName;
  QString typeName;
  compat::GeometryType kind = compat::kPointGeometry;
};

QVariantMap sourceOf(const QgsVectorLayer &layer) {
  return QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
}

bool namesItsLayer(const QVariantMap &source) {
  return !source.value("layerName").toString().isEmpty() || !source.value("layerId").isNull();
}

bool isOneKind(compat::GeometryType kind) {
  return kind == compat::kPointGeometry || kind == compat::kLineGeometry || kind == compat::kPolygonGeometry;
}

/// Lists the parts of the layer that the source names, or else those of the whole file.
std::vector<FilePart> partsOf(const QgsVectorLayer &layer) {
  std::vector<FilePart> parts;
  if (layer.providerType() != "ogr" || !layer.isValid())
    return parts;
  for (const QString &listed : layer.dataProvider()->subLayers()) {
    // QGIS lists the layer's number, its name, its count of features and its type of geometry.
    const QStringList cells = listed.split(QgsDataProvider::sublayerSeparator());
    const bool isEmpty = cells.value(2) == "0";
    const compat::GeometryType kind =
        QgsWkbTypes::geometryType(QgsWkbTypes::parseType(cells.value(3).remove("25D")));
    if (!isEmpty && (isOneKind(kind) || cells.value(3).contains("GeometryCollection")))
      parts.push_back({.layerNumber = cells.value(0).toInt(),
                       .layerName = cells.value(1),
                       .typeName = cells.value(3),
                       .kind = kind});
  }
  return parts;
}

/// Returns one part of each layer of the file but the first.
std::vector<FilePart> otherLayersOf(const QgsVectorLayer &first) {
  std::vector<FilePart> others;
  for (const FilePart &part : namesItsLayer(sourceOf(first)) ? std::vector<FilePart>() : partsOf(first)) {
    if (part.layerNumber != (others.empty() ? 0 : others.back().layerNumber))
      others.push_back(part);
  }
  return others;
}

std::vector<FilePart> partsOfOtherKinds(const QgsVectorLayer &layer) {
  const QVariantMap source = sourceOf(layer);
  if (!source.value("geometryType").toString().isEmpty())
    return {};
  std::vector<FilePart> parts = partsOf(layer);
  std::erase_if(parts, [&](const FilePart &part) {
    const bool isInOtherLayer = !namesItsLayer(source) && part.layerNumber != 0;
    return isInOtherLayer || part.kind == layer.geometryType() || !isOneKind(part.kind);
  });
  return parts;
}

std::unique_ptr<QgsVectorLayer> opened(const QVariantMap &source, const QString &name,
                                       const QgsVectorLayer &sibling) {
  QgsVectorLayer::LayerOptions options(sibling.transformContext(), /*loadDefaultStyle=*/false);
  options.skipCrsValidation = true;
  auto layer = std::make_unique<QgsVectorLayer>(QgsProviderRegistry::instance()->encodeUri("ogr", source),
                                                name, "ogr", options);
  // An empty folder has no CRS to pass on.
  if (const QgsCoordinateReferenceSystem crs = crsOfShapesIn(sibling); crs.isValid())
    layer->setCrs(crs);
  return layer;
}

} // namespace

QStringList otherLayersInFileOf(const QgsVectorLayer &layer) {
  QStringList names;
  for (const FilePart &part : otherLayersOf(layer))
    names << part.layerName;
  return names;
}

bool isFolder(const QgsVectorLayer &layer) {
  return layer.providerType() == "ogr" && layer.isValid() && layer.storageType().contains("KML");
}

QString folderNameOf(const QgsVectorLayer &layer) {
  return layer.dataProvider()->subLayers().value(0).section(QgsDataProvider::sublayerSeparator(), 1, 1);
}

OwnedLayers otherFoldersOf(const QgsVectorLayer &first) {
  OwnedLayers folders;
  for (const FilePart &part : isFolder(first) ? otherLayersOf(first) : std::vector<FilePart>()) {
    QVariantMap source = sourceOf(first);
    // A bar would end the name within a source, so such a folder is given by its number.
    if (part.layerName.contains('|'))
      source["layerId"] = part.layerNumber;
    else
      source["layerName"] = part.layerName;
    folders.push_back(opened(source, part.layerName, first));
  }
  return folders;
}

QList<compat::GeometryType> otherKindsIn(const QgsVectorLayer &layer) {
  QList<compat::GeometryType> kinds;
  for (const FilePart &part : partsOfOtherKinds(layer))
    kinds << part.kind;
  return kinds;
}

OwnedLayers layersOfOtherKinds(QgsVectorLayer &layer) {
  OwnedLayers others;
  for (const FilePart &part : partsOfOtherKinds(layer)) {
    QVariantMap source = sourceOf(layer);
    source["geometryType"] = part.typeName;
    QgsVectorLayer &other = *others.emplace_back(opened(source, layer.name(), layer));
    copyNameAndTimes(layer, other);
  }
  return others;
}

bool listsMixedShapes(const QgsVectorLayer &layer) {
  if (layer.providerType() != "ogr" || !layer.isValid())
    return false;
  return std::ranges::any_of(layer.dataProvider()->subLayers(), [](const QString &listed) {
    return listed.section(QgsDataProvider::sublayerSeparator(), 3, 3).contains("GeometryCollection");
  });
}

QgsCoordinateReferenceSystem crsOfShapesIn(const QgsVectorLayer &layer) {
  return layer.isSpatial() || !layer.dataProvider() ? layer.crs() : layer.dataProvider()->crs();
}

void copyNameAndTimes(QgsVectorLayer &whole, QgsVectorLayer &part) {
  part.setDisplayExpression(whole.displayExpression());
  QDomDocument document;
  QDomElement times = document.createElement("layer");
  whole.temporalProperties()->writeXml(times, document, QgsReadWriteContext());
  part.temporalProperties()->readXml(times, QgsReadWriteContext());
}

} // namespace tl
