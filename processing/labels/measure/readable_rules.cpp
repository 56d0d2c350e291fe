#include "processing/labels/measure/readable_rules.h"

#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/input/tables/name_column.h"
#include "processing/labels/style/look.h"
#include "processing/labels/style/properties.h"

#include <qgscallout.h>
#include <qgspointdisplacementrenderer.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;
using compat::LabelPlacement;

void setText(QgsPalLayerSettings &settings, const QString &text, const QgsFields &fields) {
  settings.fieldName = text;
  settings.isExpression = fields.lookupField(text) < 0;
}

/// Returns why an expression can work for no feature, or an empty string if it may work.
QString flawOf(const QString &text, const QgsFields &fields) {
  const QgsExpression expression(text);
  if (expression.hasParserError())
    return Text::tr("“%1” is no valid expression").arg(text);
  const QString missing = missingFieldOf(expression, fields);
  return missing.isEmpty() ? QString() : Text::tr("the layer has no field “%1”").arg(missing);
}

/// Returns the settings for a layer that has no label settings of its own.
QgsPalLayerSettings standardSettings(compat::GeometryType type, bool withPlaces) {
  QgsPalLayerSettings settings = Look::standard().settings();
  if (withPlaces && type != compat::kPointGeometry) {
    settings.placement = type == compat::kLineGeometry ? LabelPlacement::Curved : LabelPlacement::Horizontal;
    settings.lineSettings().setPlacementFlags(compat::kOnLine);
    settings.lineSettings().setMergeLines(true);
  }
  return settings;
}

/// Turns line breaks into spaces, because QGIS lays a curved text in one row, with a gap where it would
/// break.
void joinLines(QgsPalLayerSettings &settings) {
  QList<QgsStringReplacement> replacements =
      settings.useSubstitutions ? settings.substitutions.replacements() : QList<QgsStringReplacement>();
  for (const QString &lineBreak : QStringList{settings.wrapChar, "\r\n", "\r", "\n"}) {
    if (!lineBreak.isEmpty())
      replacements << QgsStringReplacement(lineBreak, " ", /*caseSensitive=*/true);
  }
  settings.substitutions.setReplacements(replacements);
  settings.useSubstitutions = true;
  settings.wrapChar.clear();
  settings.autoWrapLength = 0;
  undefine(settings, {Property::MultiLineWrapChar, Property::AutoWrapLength});
}

/// Drops the rotation of the settings for all labels but those that are set by hand.
void dropRotation(QgsPalLayerSettings &settings) {
  settings.angleOffset = 0;
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  if (isDefined(settings, Property::PositionX) && isDefined(settings, Property::LabelRotation))
    define(settings, Property::LabelRotation,
           QStringLiteral("if((%1\n) IS NULL, NULL, %2\n)")
               .arg(properties.property(int(Property::PositionX)).asExpression(),
                    properties.property(int(Property::LabelRotation)).asExpression()));
  else
    undefine(settings, {Property::LabelRotation});
}

QStringList lostSettingsOf(const QgsPalLayerSettings &settings, compat::GeometryType type, Siting siting) {
  // With PLACES, a name does follow the settings for lines and areas, so they are lost only at points.
  const bool isLine = type == compat::kLineGeometry && siting == Siting::AtPoints;
  const bool isPolygon = type == compat::kPolygonGeometry && siting == Siting::AtPoints;
  const QgsPropertyCollection callout = settings.callout() && settings.callout()->enabled()
                                            ? settings.callout()->dataDefinedProperties()
                                            : QgsPropertyCollection();
  const bool followsLine = settings.placement == LabelPlacement::Line ||
                           settings.placement == LabelPlacement::Curved ||
                           settings.placement == LabelPlacement::PerimeterCurved;
  // Each setting that a plan does not follow is listed with whether the rule uses it.
  const std::vector<std::pair<bool, QString>> unsupported{
      {settings.thinningSettings().limitNumberOfLabelsEnabled(),
       Text::tr("“Limit number of features to be labeled” (use MAX_ACTIVE)")},
      {(isLine || isPolygon) && followsLine, Text::tr("placement along a line (use PLACES)")},
      {isPolygon && settings.placement == LabelPlacement::Free, Text::tr("angled placement (use PLACES)")},
      {type == compat::kPolygonGeometry && settings.placement == LabelPlacement::OutsidePolygons,
       Text::tr("placement outside polygons")},
      {isPolygon && settings.fitInPolygonOnly,
       Text::tr("“Only draw labels which fit completely within feature”")},
      {isLine && settings.lineSettings().mergeLines(), Text::tr("“Merge connected lines”")},
      {type == compat::kLineGeometry && settings.lineSettings().addDirectionSymbol(),
       Text::tr("line direction symbols")},
      {placesFreely(siting) && settings.format().orientation() == compat::kTextByRotation,
       Text::tr("text orientation by rotation")},
      {(isLine || isPolygon) && settings.repeatDistance > 0, Text::tr("repeating labels")},
      {settings.obstacleSettings().isObstacle() && settings.obstacleSettings().factor() > 1,
       Text::tr("the obstacle weight (add the layer to OBSTACLES)")},
      {compat::removesDuplicates(settings), Text::tr("“Avoid duplicate labels”")},
      {compat::hasLabelMargin(settings), Text::tr("“Margin around labels” (use PADDING)")},
      {mentionsView(settings.dataDefinedProperties().property(int(Property::AlwaysShow)).asExpression()) &&
           isDefined(settings, Property::AlwaysShow),
       Text::tr("an “Always show” that changes with the time or the scale (its first value holds)")},
      {callout.isActive(int(QgsCallout::Property::OriginX)),
       Text::tr("the data-defined origin of callouts")}};
  QStringList lost;
  for (const auto &[isSet, name] : unsupported) {
    if (isSet)
      lost << name;
  }
  return lost;
}

} // namespace

RuleTree rulesOf(const QgsVectorLayer &layer, const QString &text, VectorSource &source, bool withPlaces) {
  // This throws if the expression can work for no feature.
  const FeatureExpression checked(text, "LABEL", source.name(), source.expressions());
  const RuleTree own(layer.labeling());
  const bool isSimple = !dynamic_cast<const QgsRuleBasedLabeling *>(layer.labeling());
  const bool hasLook = !isSimple || (own.size() == 1 && (own.settings(0).drawLabels || !checked.isSet()));
  RuleTree rules = hasLook ? own : RuleTree(standardSettings(layer.geometryType(), withPlaces));
  for (int rule = 0; rule < rules.size(); ++rule) {
    QgsPalLayerSettings &settings = rules.settings(rule);
    if (checked.isSet())
      setText(settings, text, layer.fields());
    else if (isSimple && settings.fieldName.isEmpty() && layer.displayExpression() == kNoDisplayName)
      fail(Text::tr("“%1” has no column of names, only coordinates or row numbers. Add one, or give LABEL.")
               .arg(source.name()));
    else if (isSimple && settings.fieldName.isEmpty())
      setText(settings, layer.displayExpression(), layer.fields());
  }
  return rules;
}

std::vector<Siting> settleSitings(RuleTree &rules, compat::GeometryType geometryType, bool followsTracks) {
  std::vector<Siting> sitings;
  for (int rule = 0; rule < rules.size(); ++rule) {
    QgsPalLayerSettings &settings = rules.settings(rule);
    const bool changesShape =
        settings.geometryGeneratorEnabled && (followsTracks || mentionsView(settings.geometryGenerator));
    sitings.push_back(changesShape ? Siting::AtPoints
                                   : sitingOf(settings, labeledTypeOf(settings, geometryType)));
    if (placesFreely(sitings.back()))
      dropRotation(settings);
    if (sitings.back() == Siting::Curved)
      joinLines(settings);
  }
  return sitings;
}

QStringList lostSettingsOf(const QgsVectorLayer &layer, const RuleTree &rules,
                           const std::vector<Siting> &sitings) {
  QStringList lost;
  QStringList flaws;
  if (layer.diagramsEnabled())
    lost << Text::tr("diagrams (QGIS still places them frame by frame)");
  if (const auto *displaced = dynamic_cast<const QgsPointDisplacementRenderer *>(layer.renderer());
      displaced && !displaced->labelAttributeName().isEmpty())
    lost << Text::tr("the labels of the point displacement renderer");
  for (int rule = 0; rule < rules.size(); ++rule) {
    const QgsPalLayerSettings &settings = rules.settings(rule);
    if (!rules.rule(rule).active())
      continue;
    if (settings.drawLabels) {
      lost << lostSettingsOf(settings, labeledTypeOf(settings, layer.geometryType()), sitings[rule]);
      flaws << (settings.fieldName.isEmpty() ? QString()
                                             : flawOf(textExpressionOf(settings), layer.fields()));
    } else if (settings.obstacleSettings().isObstacle()) {
      lost << Text::tr("blocking other labels (add the layer to OBSTACLES)");
    }
  }
  for (const RuleTree::Rule *rule : rules.root().descendants()) {
    if (rule->active() && !rule->isElse() && !rule->filterExpression().trimmed().isEmpty())
      flaws << flawOf(rule->filterExpression(), layer.fields());
  }
  lost.removeDuplicates();
  flaws.removeDuplicates();
  flaws.removeAll({});
  QStringList warnings;
  if (!lost.isEmpty())
    warnings << Text::tr("Layer “%1” has label settings that the plan does not follow: %2.")
                    .arg(layer.name(), lost.join("; "));
  if (!flaws.isEmpty())
    warnings
        << Text::tr(
               "Layer “%1” has label settings that cannot work: %2. Correct them in the layer's properties.")
               .arg(layer.name(), flaws.join("; "));
  return warnings;
}

void prepareForReading(RuleTree &rules, compat::GeometryType geometryType,
                       const std::vector<Siting> &sitings) {
  for (int rule = 0; rule < rules.size(); ++rule) {
    QgsPalLayerSettings &settings = rules.settings(rule);
    settings.thinningSettings().setLimitNumberLabelsEnabled(false);
    settings.lineSettings().setAddDirectionSymbol(false);
    if (sitings[rule] == Siting::AtPoints) {
      settings.lineSettings().setMergeLines(false);
      settings.fitInPolygonOnly = false;
      if (labeledTypeOf(settings, geometryType) != compat::kPointGeometry &&
          settings.placement != LabelPlacement::OverPoint)
        settings.placement = LabelPlacement::AroundPoint;
    }
    if (!settings.drawLabels) {
      settings.obstacleSettings().setIsObstacle(false);
      undefine(settings, {Property::IsObstacle});
    }
    if (settings.isExpression && !QgsExpression(settings.fieldName).hasParserError())
      settings.fieldName = QStringLiteral("try(%1\n, '%2')").arg(settings.fieldName, kFailedText);
  }
}

} // namespace tl
