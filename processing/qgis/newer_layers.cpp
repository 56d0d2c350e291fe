#include "processing/qgis/newer_layers.h"

#if _QGIS_VERSION_INT >= 32400
#include <qgsgrouplayer.h>
#include <qgspainteffect.h>
#endif
#if _QGIS_VERSION_INT >= 34000
#include <qgsannotationlayer.h>
#include <qgslabelingenginerule_impl.h>
#include <qgsvectorlayer.h>
#endif

namespace tl {

#if _QGIS_VERSION_INT >= 32400

std::optional<QList<QgsMapLayer *>> membersOf(const QgsMapLayer &layer) {
  const auto *group = qobject_cast<const QgsGroupLayer *>(&layer);
  return group ? std::optional(group->childLayers()) : std::nullopt;
}

std::unique_ptr<QgsMapLayer> groupLike(const QgsMapLayer &group, const QList<QgsMapLayer *> &members) {
  // A clone would start with the user's layers, and change their blend modes as it lets go of them.
  auto copy =
      std::make_unique<QgsGroupLayer>(group.name(), QgsGroupLayer::LayerOptions(group.transformContext()));
  copy->setChildLayers(members);
  copy->setOpacity(group.opacity());
  copy->setBlendMode(group.blendMode());
  if (const QgsPaintEffect *effect = qobject_cast<const QgsGroupLayer *>(&group)->paintEffect())
    copy->setPaintEffect(effect->clone());
  return copy;
}

#else

std::optional<QList<QgsMapLayer *>> membersOf(const QgsMapLayer &) {
  return std::nullopt;
}

std::unique_ptr<QgsMapLayer> groupLike(const QgsMapLayer &, const QList<QgsMapLayer *> &) {
  return nullptr;
}

#endif
#if _QGIS_VERSION_INT >= 34000

namespace {

/// Calls `visit` with the rule as its own class. The kinds of rule have their layers under the same names,
/// but in no common class.
template <typename Visit>
void withLayersOf(QgsAbstractLabelingEngineRule *rule, const Visit &visit) {
  if (auto *toFeature = dynamic_cast<QgsAbstractLabelingEngineRuleDistanceFromFeature *>(rule))
    visit(*toFeature);
  else if (auto *toLabel = dynamic_cast<QgsLabelingEngineRuleMinimumDistanceLabelToLabel *>(rule))
    visit(*toLabel);
  else if (auto *noOverlap = dynamic_cast<QgsLabelingEngineRuleAvoidLabelOverlapWithFeature *>(rule))
    visit(*noOverlap);
}

} // namespace

void relinkAnnotations(QgsMapLayer &original, QgsMapLayer &copy, const StandIn &standIn) {
  auto *notes = qobject_cast<QgsAnnotationLayer *>(&original);
  if (QgsMapLayer *linked = notes ? notes->linkedVisibilityLayer() : nullptr; linked && standIn(linked))
    qobject_cast<QgsAnnotationLayer *>(&copy)->setLinkedVisibilityLayer(standIn(linked));
}

void redirectLabelingRules(QgsLabelingEngineSettings &engine, const StandIn &standIn) {
  for (QgsAbstractLabelingEngineRule *any : engine.rules()) {
    withLayersOf(any, [&](auto &rule) {
      rule.setLabeledLayer(standIn(rule.labeledLayer()));
      rule.setTargetLayer(qobject_cast<decltype(rule.targetLayer())>(standIn(rule.targetLayer())));
    });
  }
}

QStringList labelingRulesAbout(const QgsMapLayer &layer, const QgsLabelingEngineSettings &engine) {
  QStringList names;
  QgsLabelingEngineSettings own = engine;
  for (QgsAbstractLabelingEngineRule *any : own.rules()) {
    withLayersOf(any, [&](auto &rule) {
      const bool keepsLabelsApart = dynamic_cast<QgsLabelingEngineRuleMinimumDistanceLabelToLabel *>(any);
      if (rule.active() &&
          (rule.labeledLayer() == &layer || (keepsLabelsApart && rule.targetLayer() == &layer)))
        names << (rule.name().isEmpty() ? rule.displayType() : rule.name());
    });
  }
  return names;
}

#else

void relinkAnnotations(QgsMapLayer &, QgsMapLayer &, const StandIn &) {}

void redirectLabelingRules(QgsLabelingEngineSettings &, const StandIn &) {}

QStringList labelingRulesAbout(const QgsMapLayer &, const QgsLabelingEngineSettings &) {
  return {};
}

#endif

} // namespace tl
