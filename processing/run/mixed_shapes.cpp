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
  QgsFeatureIds selected;
  for (QgsFeature &feature : features) {
    const bool isSelected = source.selectedFeatureIds().contains(feature.id());
    copy->dataProvider()->addFeature(feature);
    if (isSelected)
      selected << feature.id();
  }
  copy->selectByIds(selected);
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

OwnedLayers layersOfMixedShapes(QgsVectorLayer &layer, MixedShapeUse use) {
  if (!listsMixedShapes(layer))
    return {};
  std::map<compat::GeometryType, QgsFeatureList> featuresByKind;
  for (const QgsFeature &feature : wholeFeaturesOf(layer)) {
    if (!isMixedShape(feature.geometry()))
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
