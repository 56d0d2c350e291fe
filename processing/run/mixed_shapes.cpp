#include "processing/run/mixed_shapes.h"

#include "processing/qgis/messages.h"
#include "processing/qgis/whole_features.h"

#include <qgsmemoryproviderutils.h>

namespace tl {
namespace {

constexpr std::array kKindsByDimension{compat::kPointGeometry, compat::kLineGeometry,
                                       compat::kPolygonGeometry};

/// The result is empty if the mixed shape has no part of that kind.
QgsGeometry partsOfKind(QgsGeometry shape, compat::GeometryType kind) {
  shape.convertGeometryCollectionToSubclass(kind);
  return shape;
}

std::unique_ptr<QgsVectorLayer> memoryLayerOf(QgsFeatureList features, QgsVectorLayer &source) {
  std::unique_ptr<QgsVectorLayer> copy(QgsMemoryProviderUtils::createMemoryLayer(
      Text::tr("%1 (mixed shapes)").arg(source.name()), source.fields(),
      features.front().geometry().wkbType(), crsOfShapesIn(source)));
  copy->dataProvider()->addFeatures(features);
  copyNameAndTimes(source, *copy);
  return copy;
}

} // namespace

bool isMixedShape(const QgsGeometry &shape) {
  return QgsWkbTypes::flatType(shape.wkbType()) == compat::WkbType::GeometryCollection;
}

bool startsWithMixedShape(const QgsVectorLayer &layer) {
  return QgsWkbTypes::flatType(layer.wkbType()) == compat::WkbType::GeometryCollection;
}

QgsGeometry widestPartsOf(const QgsGeometry &shape) {
  if (!isMixedShape(shape))
    return shape;
  QgsGeometry widest = shape;
  for (const compat::GeometryType kind : kKindsByDimension) {
    if (const QgsGeometry parts = partsOfKind(shape, kind); !parts.isEmpty())
      widest = parts;
  }
  return widest;
}

OwnedLayers layersOfMixedShapes(QgsVectorLayer &layer, const std::optional<QgsFeatureIds> &selection,
                                MixedShapeUse use) {
  if (!listsMixedShapes(layer))
    return {};
  std::map<compat::GeometryType, QgsFeatureList> featuresByKind;
  for (const QgsFeature &feature : wholeFeaturesOf(layer)) {
    if (!isMixedShape(feature.geometry()) || (selection && !selection->contains(feature.id())))
      continue;
    for (const compat::GeometryType kind : kKindsByDimension) {
      QgsFeature part = feature;
      part.setGeometry(partsOfKind(feature.geometry(), kind));
      if (part.geometry().isEmpty())
        continue;
      featuresByKind[kind] << part;
      if (use == MixedShapeUse::Label)
        break;
    }
  }
  OwnedLayers layers;
  for (const auto &[kind, features] : featuresByKind)
    layers.push_back(memoryLayerOf(features, layer));
  return layers;
}

} // namespace tl
