#include "processing/animation/layer_fields.h"

#include <qgsvectorlayer.h>

namespace tl {

QgsFields fieldsOf(std::initializer_list<std::pair<const char *, QMetaType::Type>> list) {
  QgsFields fields;
  for (const auto &[name, type] : list)
    fields.append(compat::field(name, type));
  return fields;
}

QgsFeatureList featuresOf(const QgsVectorLayer *layer) {
  QgsFeatureList all;
  QgsFeatureIterator features = layer ? layer->getFeatures() : QgsFeatureIterator();
  for (QgsFeature feature; features.nextFeature(feature);)
    all << feature;
  return all;
}

QStringList missingLabelFields(const QgsFields &fields) {
  using namespace field;
  QStringList missing;
  for (const char *name :
       {kLabelId, kStart, kEnd, kText, kBoxLeft, kBoxBottom, kBoxWidth, kBoxHeight, kEpoch, kRate}) {
    if (fields.lookupField(name) < 0)
      missing << name;
  }
  return missing;
}

LayerRole roleOf(const QgsMapLayer *layer) {
  const auto *vector = qobject_cast<const QgsVectorLayer *>(layer);
  return vector && vector->isValid() ? roleOf(vector->fields(), vector->isSpatial()) : LayerRole::Other;
}

LayerRole roleOf(const QgsFields &fields, bool hasGeometry) {
  const auto has = [&](std::initializer_list<const char *> names) {
    return std::all_of(names.begin(), names.end(),
                       [&](const char *name) { return fields.lookupField(name) >= 0; });
  };
  if (has({field::kTime, field::kRotation, field::kPixelSize, field::kWidth, field::kHeight}))
    return LayerRole::Camera;
  if (!hasGeometry || !missingLabelFields(fields).isEmpty())
    return LayerRole::Other;
  return has({field::kStartWhy}) || has({field::kStartTime}) ? LayerRole::Activities : LayerRole::Presences;
}

} // namespace tl
