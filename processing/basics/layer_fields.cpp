#include "processing/basics/layer_fields.h"

#include <qgsvectorlayer.h>

#include <QJsonArray>
#include <QJsonDocument>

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

QString outlineText(std::vector<TurnedBox> ribbon) {
  constexpr std::size_t kMostPieces = 7;
  const std::vector<TurnedBox> fine = ribbon;
  for (int slack = 1; ribbon.size() > kMostPieces; slack *= 2)
    ribbon = joined(fine, slack);
  QStringList pieces;
  for (const auto &[centre, size, along] : ribbon) {
    QStringList numbers;
    for (const double number : {centre.x, centre.y, size.x, size.y, -degrees(std::atan2(along.y, along.x))})
      numbers << QString::number(std::round(number * 10) / 10 + 0.0);
    pieces << '[' + numbers.join(',') + ']';
  }
  return listText(pieces);
}

std::vector<TurnedBox> outlineIn(const QgsFeature &row) {
  std::vector<TurnedBox> outline;
  for (const auto &piece :
       QJsonDocument::fromJson(row.attribute(field::kOutline).toString().toUtf8()).array()) {
    const auto number = [numbers = piece.toArray()](int index) { return numbers.at(index).toDouble(); };
    outline.push_back(
        {{number(0), number(1)}, {number(2), number(3)}, Rotation::ofDegrees(number(4)).apply({1, 0})});
  }
  return outline;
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
