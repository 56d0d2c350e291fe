#include "processing/basics/layer_fields.h"

#include <qgsvectorlayer.h>

namespace tl {

QgsFields fieldsOf(std::initializer_list<std::pair<const char *, QMetaType::Type>> list) {
  QgsFields fields;
  for (const auto &[name, type] : list)
    fields.append(compat::field(name, type));
  return fields;
}

QgsFields presenceFields(bool withTracks) {
  using namespace field;
  QgsFields fields;
  const auto add = [&](QMetaType::Type type, std::initializer_list<const char *> names) {
    for (const char *name : names)
      fields.append(compat::field(name, type));
  };
  add(QMetaType::Int, {kLabelId});
  add(QMetaType::Double, {kWeight, kStart, kEnd});
  add(QMetaType::QString, {kText, kSourceLayer});
  add(QMetaType::LongLong, {kSourceFeature});
  add(QMetaType::Double, {kBoxLeft, kBoxBottom, kBoxWidth, kBoxHeight, kEpoch, kRate});
  add(QMetaType::Int, {kPinned});
  add(QMetaType::QString, {kCameraId, kSourceKey, kFont, kFontStyle, kColor, kHaloColor, kAlign});
  add(QMetaType::Double, {kFontSize, kOpacity, kHalo, kHaloOpacity, kSpacing, kLineHeight});
  if (withTracks)
    add(QMetaType::QString, {kTrackId});
  add(QMetaType::QString, {kSourceId});
  add(QMetaType::Int, {kRule, kQuadrant});
  add(QMetaType::Double, {kOffsetX, kOffsetY});
  add(QMetaType::Int, {kPlace});
  add(QMetaType::QString, {kIdle});
  return fields;
}

QgsFeatureList featuresOf(const QgsVectorLayer *layer) {
  QgsFeatureList all;
  QgsFeatureIterator features = layer ? layer->getFeatures() : QgsFeatureIterator();
  for (QgsFeature feature; features.nextFeature(feature);)
    all << feature;
  return all;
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
  if (!hasGeometry ||
      !has({field::kLabelId, field::kStart, field::kEnd, field::kText, field::kBoxLeft, field::kBoxBottom,
            field::kBoxWidth, field::kBoxHeight, field::kEpoch, field::kRate}))
    return LayerRole::Other;
  return has({field::kStartWhy}) || has({field::kStartTime}) ? LayerRole::Activities : LayerRole::Presences;
}

} // namespace tl
