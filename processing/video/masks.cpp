#include "processing/video/masks.h"

#include "processing/input/styles/style_xml.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/labels/typesetting/rule_tree.h"
#include "processing/video/label_sprites.h"

#include <qgsnullsymbolrenderer.h>
#include <qgssymbollayerreference.h>

namespace tl {

using Property = QgsPalLayerSettings::Property;

bool hasMasks(const QgsVectorLayer &layer) {
  const RuleTree rules(layer.labeling());
  for (int rule = 0; rule < rules.size(); ++rule) {
    const QgsTextMaskSettings mask = rules.settings(rule).format().mask();
    if (mask.enabled() && !mask.maskedSymbolLayers().isEmpty())
      return true;
  }
  return false;
}

void keepOnlyMasks(QgsVectorLayer &activities, double fade, Span period) {
  const RuleTree rules(activities.labeling());
  for (int rule = 0; rule < rules.size(); ++rule) {
    QgsPalLayerSettings &settings = rules.settings(rule);
    for (const Property part : {Property::BufferDraw, Property::ShapeDraw, Property::ShadowDraw,
                                Property::CalloutDraw, Property::FontOpacity})
      define(settings, part, "0");
    QgsTextFormat format = settings.format();
    format.setOpacity(0);
    settings.setFormat(format);
    if (fade > 0)
      wrapProperty(
          settings, Property::MaskOpacity,
          QStringLiteral(
              R"(clamp(%1, min(if("start_s" > %2, %4 - "start_s", 1e9), if("end_s" < %3, "end_s" - %4, 1e9)) / %5, 1) * )")
                  .arg(QString::number(kFaintest), QString::number(toSeconds(period.start), 'f', 3),
                       QString::number(toSeconds(period.end), 'f', 3), expression::now(),
                       QString::number(fade)) +
              "%1");
  }
  activities.setLabeling(rules.labeling().clone());
  auto renderer = std::make_unique<QgsNullSymbolRenderer>();
  renderer->setReferenceScale(referenceScaleOf(activities));
  activities.setRenderer(renderer.release());
}

void redirectMasks(QgsVectorLayer &layer, const QHash<QString, QString> &ids) {
  constexpr auto kParts = QgsMapLayer::Symbology | QgsMapLayer::Labeling;
  QDomDocument style;
  QString problem;
  layer.exportNamedStyle(style, problem, QgsReadWriteContext(), kParts);
  bool changed = false;
  forEachElement(style.documentElement(), [&](QDomElement &element) {
    // Labels keep the list in an attribute, and mask symbols in an option.
    const bool isOption =
        element.attribute("name") == "mask_symbollayers" || element.attribute("k") == "mask_symbollayers";
    for (const char *name : {"maskedSymbolLayers", "value", "v"}) {
      if (element.attribute(name).isEmpty() || (!isOption && name != QStringLiteral("maskedSymbolLayers")))
        continue;
      QString references = element.attribute(name);
      for (auto id = ids.begin(); id != ids.end(); ++id)
        references.replace(id.key(), id.value());
      element.setAttribute(name, references);
      changed = true;
    }
    return true;
  });
  if (changed)
    layer.importNamedStyle(style, problem, kParts);
}

} // namespace tl
