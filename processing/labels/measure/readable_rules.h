#pragma once

#include "processing/input/source/vector_source.h"
#include "processing/labels/typesetting/placing.h"
#include "processing/labels/typesetting/rule_tree.h"

namespace tl {

/// The rules by which a layer is labeled: its own, even while they are switched off as during playback, or
/// else the standard look. `text` replaces their label text unless it is empty.
RuleTree rulesOf(const QgsVectorLayer &layer, const QString &text, VectorSource &source, bool withPlaces);

/// One for each rule. It brings the settings in line with what QGIS heeds of them in that placement.
std::vector<Siting> settleSitings(RuleTree &rules, compat::GeometryType geometryType, bool followsTracks);

/// One warning for each setting of the layer that a plan does not follow.
QStringList lostSettingsOf(const QgsVectorLayer &layer, const RuleTree &rules,
                           const std::vector<Siting> &sitings);

/// The text of a label whose expression fails, under rules that went through `prepareForReading`.
inline const QString kFailedText = QChar(0xfdd0);

/// Takes out what would depend on the order of the features or on what is in view, and makes failures show.
void prepareForReading(RuleTree &rules, compat::GeometryType geometryType,
                       const std::vector<Siting> &sitings);

/// Of the features, or of what a geometry generator makes of them.
inline compat::GeometryType labeledTypeOf(const QgsPalLayerSettings &settings,
                                          compat::GeometryType ofFeatures) {
  return settings.geometryGeneratorEnabled ? settings.geometryGeneratorType : ofFeatures;
}

} // namespace tl
