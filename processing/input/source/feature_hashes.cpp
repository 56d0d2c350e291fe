#include "processing/input/source/feature_hashes.h"

#include "processing/input/values/stable_hash.h"
#include "processing/input/values/values.h"
#include "processing/run/open_layers.h"

#include <qgsvectorlayer.h>

namespace tl {
namespace {

constexpr quint64 kTenHexDigits = 0xff'ffff'ffff;

QString hashText(quint64 hash, const std::vector<quint64> &sorted, bool mayBeShared) {
  const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), hash);
  const QString digits = QString::number(hash, 16).rightJustified(10, '0');
  return mayBeShared || last - first > 1 ? digits + '*' : digits;
}

} // namespace

FeatureHashes::FeatureHashes(const QgsVectorLayer &layer)
    : mIsFiltered(!layer.subsetString().isEmpty() || layer.customProperty(kCopiedInPart).toBool()) {
  const QgsAttributeList rowNumbers =
      layer.providerType() == "ogr" ? layer.primaryKeyAttributes() : QgsAttributeList();
  const int stored = layer.dataProvider() ? layer.dataProvider()->fields().count() : 0;
  for (int field = 0; field < std::min(stored, layer.fields().count()); ++field) {
    if (!rowNumbers.contains(field))
      mFields.push_back(field);
  }
}

FeatureHash FeatureHashes::of(const QgsFeature &feature) const {
  // The bounds stay the same when a format turns a ring round, or makes a single part a multipart.
  const QgsRectangle bounds = feature.geometry().boundingBox();
  StableHash shape;
  for (const double edge : {bounds.xMinimum(), bounds.yMinimum(), bounds.xMaximum(), bounds.yMaximum()})
    shape.addNumber(std::round(edge * 1e6));
  StableHash values;
  const QgsAttributes cells = feature.attributes();
  for (const int field : mFields) {
    const QVariant cell = cells.value(field);
    // Empty cells count for nothing, so that a new column does not change the hash.
    if (cell.isNull())
      continue;
    bool isNumber = false;
    const double number = cell.toDouble(&isNumber);
    // A table repeats a point's position in its columns, and a move must not change both hashes.
    const bool isPosition =
        std::abs(number - bounds.xMinimum()) < 1e-6 || std::abs(number - bounds.yMinimum()) < 1e-6;
    if (isNumber && !isPosition)
      values.addNumber(number);
    else if (const QString text = isNumber ? QString() : cell.toString(); !text.isEmpty())
      values.addText(text);
  }
  return {.shape = shape.value() & kTenHexDigits, .values = values.value() & kTenHexDigits};
}

void FeatureHashes::count(FeatureHash hash) {
  mShapes.push_back(hash.shape);
  mValues.push_back(hash.values);
  mAreSorted = false;
}

QString FeatureHashes::textOf(FeatureHash hash) {
  if (!std::exchange(mAreSorted, true)) {
    std::ranges::sort(mShapes);
    std::ranges::sort(mValues);
  }
  return hashText(hash.shape, mShapes, mIsFiltered) + '.' + hashText(hash.values, mValues, mIsFiltered);
}

} // namespace tl
