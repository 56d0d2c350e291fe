#pragma once

#include "tests/support/combinations/script.h"
#include "tests/support/qgis_session.h"

#include <qgsrulebasedlabeling.h>
#include <qgsvectorlayertemporalproperties.h>

namespace tl::test::combinations {

inline QgsPalLayerSettings drawLabelSettings(Dice &dice, Source::Kind kind) {
  using Placement = compat::LabelPlacement;
  QgsPalLayerSettings settings = labelSettings("name", dice.oneOf({11, 13, 16}));
  settings.placement = kind == Source::Kind::Lines
                           ? dice.oneOf({Placement::Line, Placement::Curved, Placement::Horizontal})
                       : kind == Source::Kind::Areas
                           ? dice.oneOf({Placement::Horizontal, Placement::Free, Placement::OverPoint})
                           : dice.oneOf({Placement::AroundPoint, Placement::OrderedPositionsAroundPoint,
                                         Placement::OverPoint});
  settings.dist = dice.oneOf({0, 4});
  settings.distUnits = compat::kPixels;
  settings.priority = dice.oneOf({3, 5, 7});
  if (dice.chance(0.5)) {
    // A shield fills the label's room with ink, so that the least overlap shows.
    QgsTextFormat format = settings.format();
    format.background().setEnabled(true);
    settings.setFormat(format);
  }
  return settings;
}

inline void styleAs(const Source &source, QgsVectorLayer &layer, Dice dice, double usualScale) {
  if (source.hasScaleRules) {
    const int handover = int(usualScale * dice.between(0.7, 3));
    auto *root = new QgsRuleBasedLabeling::Rule(nullptr);
    for (const auto &[zoomedIn, zoomedOut] : {std::pair(0, handover), {handover, 4 * handover}})
      root->appendChild(new QgsRuleBasedLabeling::Rule(
          new QgsPalLayerSettings(drawLabelSettings(dice, source.kind)), zoomedIn, zoomedOut));
    layer.setLabeling(new QgsRuleBasedLabeling(root));
    layer.setLabelsEnabled(true);
  } else if (dice.chance(0.85)) {
    setLabeling(&layer, drawLabelSettings(dice, source.kind));
  }
  if (source.kind == Source::Kind::Events || source.kind == Source::Kind::Movers) {
    auto *times = qobject_cast<QgsVectorLayerTemporalProperties *>(layer.temporalProperties());
    times->setStartField("begins");
    times->setMode(Qgis::VectorTemporalMode::FeatureDateTimeInstantFromField);
    if (source.kind == Source::Kind::Events) {
      times->setEndField("ends");
      times->setMode(Qgis::VectorTemporalMode::FeatureDateTimeStartAndEndFromFields);
    }
    times->setIsActive(true);
  }
  layer.selectByExpression("$id % 3 > 0");
}

} // namespace tl::test::combinations
