#pragma once

#include "processing/input/source/vector_source.h"
#include "processing/labels/typesetting/placing.h"
#include "processing/labels/typesetting/rule_tree.h"

namespace tl {

/// Returns the rules by which a layer is labeled. They are its own, even while they are switched off as
/// during playback, or else the standard look. `text` replaces their label text unless it is empty.
RuleTree rulesOf(const QgsVectorLayer &layer, const QString &text, VectorSource &source, bool withPlaces);

/// Returns the siting of each rule, and changes the rule's settings to what QGIS heeds of them in that
/// placement.
std::vector<Siting> settleSitings(RuleTree &rules, compat::GeometryType geometryType, bool followsTracks);

/// Returns warnings about the label settings of a layer that a plan does not follow, or that cannot work.
QStringList lostSettingsOf(const QgsVectorLayer &layer, const RuleTree &rules,
                           const std::vector<Siting> &sitings);

/// A label whose expression fails gets this text, under rules that went through `prepareForReading`. It is a
/// Unicode noncharacter, so no real label has it.
inline const QString kFailedText = QChar(0xfdd0);

/// Takes out of the rules what would depend on the order of the features or on what is in view, and makes a
/// failing text expression give `kFailedText`.
void prepareForReading(RuleTree &rules, compat::GeometryType geometryType,
                       const std::vector<Siting> &sitings);

/// Returns the type of the labeled geometries: that of the features, or of what a geometry generator makes of
/// them.
inline compat::GeometryType labeledTypeOf(const QgsPalLayerSettings &settings,
                                          compat::GeometryType ofFeatures) {
  return settings.geometryGeneratorEnabled ? settings.geometryGeneratorType : ofFeatures;
}

} // namespace tl
