#include "processing/labels/label_rules.h"

#include "processing/basics/values.h"

#include <qgsexpressioncontextutils.h>
#include <qgsrulebasedlabeling.h>
#include <qgssymbollayerutils.h>
#include <qgstextdocument.h>
#include <qgsvectorlayer.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

constexpr int kAbove = 1;
constexpr int kOver = 4;

QString shapedText(QString text, const QgsPalLayerSettings &settings, const QgsExpressionContext &context) {
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  if (settings.useSubstitutions)
    text = settings.substitutions.process(text);
  if (settings.format().allowHtmlFormatting())
    text = QgsTextDocument::fromHtml({text}).toPlainText().join('\n');
  const QString letterCase = properties.valueAsString(int(Property::FontCase), context).toLower();
  text = letterCase == "upper"   ? text.toUpper()
         : letterCase == "lower" ? text.toLower()
                                 : QgsStringUtils::capitalize(text, settings.format().capitalization());
  if (bool isNumber = false; settings.formatNumbers) {
    const double number = text.toDouble(&isNumber);
    text = !isNumber ? text
                     : (settings.plusSign && number > 0 ? "+" : "") +
                           QString::number(number, 'f', settings.decimals);
  }
  return QgsPalLabeling::splitToLines(
             text, properties.valueAsString(int(Property::MultiLineWrapChar), context, settings.wrapChar),
             properties.valueAsInt(int(Property::AutoWrapLength), context, settings.autoWrapLength),
             settings.useMaxLineLengthForAutoWrap)
      .join('\n');
}

} // namespace

LabelRules::LabelRules(const QgsVectorLayer &layer, SourceLayer &source, const QString &text)
    : mSource(source), mHasOwnText(text.isEmpty()),
      mIsPolygon(layer.geometryType() == compat::kPolygonGeometry) {
  // Settings count even while they are switched off, as they are during playback.
  if (const auto *rules = dynamic_cast<const QgsRuleBasedLabeling *>(layer.labeling())) {
    const std::function<void(Rule &, const QgsRuleBasedLabeling::Rule &)> copy =
        [&](Rule &rule, const QgsRuleBasedLabeling::Rule &from) {
          rule.isElse = from.isElse();
          rule.filter = {from.isElse() ? QString() : from.filterExpression(), Text::tr("The label rule"),
                         source.name(), source.expressions()};
          rule.scaleRange = {from.maximumScale(), from.minimumScale()};
          if (from.settings() && from.settings()->drawLabels)
            adopt(rule, from.settings(), text);
          for (const QgsRuleBasedLabeling::Rule *child : from.children()) {
            if (child->active())
              copy(rule.children.emplace_back(), *child);
          }
        };
    copy(mRoot, *rules->rootRule());
    return;
  }
  const QgsPalLayerSettings settings =
      layer.labeling() ? layer.labeling()->settings() : QgsPalLayerSettings();
  const bool usable = layer.labeling() && settings.drawLabels;
  adopt(mRoot, usable ? &settings : nullptr,
        mHasOwnText && (!usable || settings.fieldName.isEmpty()) ? layer.displayExpression() : text);
}

void LabelRules::adopt(Rule &rule, const QgsPalLayerSettings *settings, const QString &text) {
  rule.drawsLabels = true;
  rule.text = {text.isEmpty() && settings ? settings->fieldName : text,
               mHasOwnText ? Text::tr("The label text") : "LABEL", mSource.name(), mSource.expressions()};
  if (settings)
    rule.settings = *settings;
}

void LabelRules::startReading(const QgsMapSettings &view) {
  mSource.expressions() << QgsExpressionContextUtils::mapSettingsScope(view);
  mRendering = QgsRenderContext::fromMapSettings(view);
  mRendering.setExpressionContext(mSource.expressions());
}

std::vector<Design> LabelRules::designs() {
  std::vector<Design> found;
  mRendering.expressionContext().setFeature(mSource.expressions().feature());
  collect(mRoot, mSource.scaleRange(), found);
  return found;
}

/// Returns whether the feature passes the rule's filter.
bool LabelRules::collect(Rule &rule, SourceLayer::ScaleRange range, std::vector<Design> &found) {
  const QgsExpressionContext &context = mSource.expressions();
  if (rule.filter.isSet() && !rule.filter.value(context).toBool())
    return false;
  range = range.within(rule.scaleRange);
  const QVariant text = rule.text.value(context);
  if (rule.drawsLabels && !isBlank(text) &&
      (!rule.settings ||
       rule.settings->dataDefinedProperties().valueAsBool(int(Property::Show), context, true))) {
    Design design = designOf(rule, text.toString().replace("\r\n", "\n").replace('\r', '\n'));
    design.scaleRange = design.scaleRange.within(range);
    // With one text for all rules, a second rule would only repeat the first.
    if (mHasOwnText ||
        std::none_of(found.begin(), found.end(), [&](auto &d) { return d.scaleRange == design.scaleRange; }))
      found.push_back(std::move(design));
  }
  bool matched = false;
  for (const bool elseRules : {false, true}) {
    const bool skip = elseRules && matched;
    for (Rule &child : rule.children) {
      if (child.isElse == elseRules && !skip)
        matched = collect(child, range, found) || matched;
    }
  }
  return true;
}

Design LabelRules::designOf(Rule &rule, const QString &text) {
  Design design;
  design.text = text;
  design.look = Look::standard();
  design.quadrant = mIsPolygon ? kOver : kAbove;
  if (!rule.settings)
    return design;
  const QgsPalLayerSettings &settings = *rule.settings;
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  const QgsExpressionContext &context = mSource.expressions();
  if (!rule.fixedLook && !properties.hasActiveProperties())
    rule.fixedLook = lookOf(settings);
  design.look = rule.fixedLook ? *rule.fixedLook : lookOf(settings);
  design.text = shapedText(text, settings, context);
  design.priority = properties.valueAsDouble(int(Property::Priority), context, settings.priority);
  design.perPart = settings.labelPerPart;
  if (properties.valueAsBool(int(Property::ScaleVisibility), context, settings.scaleVisibility))
    design.scaleRange = {
        properties.valueAsDouble(int(Property::MaximumScale), context, settings.maximumScale),
        properties.valueAsDouble(int(Property::MinimumScale), context, settings.minimumScale)};
  place(settings, design);
  return design;
}

Look LabelRules::lookOf(const QgsPalLayerSettings &settings) {
  QgsTextFormat format = settings.format();
  format.setDataDefinedProperties(settings.dataDefinedProperties());
  format.updateDataDefinedProperties(mRendering);
  const QFont font = format.scaledFont(mRendering);
  Look look;
  look.resolveFont(font);
  look.pixels = std::clamp(font.pixelSize(), 1, 1000);
  look.letterSpacing = font.letterSpacingType() == QFont::AbsoluteSpacing ? font.letterSpacing() : 0;
  look.color = format.color();
  look.opacity = format.opacity();
  look.lineHeight = compat::lineHeightOf(format, mRendering);
  const QgsTextBufferSettings buffer = format.buffer();
  // A buffer's size is the width of a stroke, half of which lies outside the letters.
  look.halo = buffer.enabled() ? compat::bufferPixels(format, mRendering) / 2 : 0;
  look.haloColor = buffer.color();
  look.haloOpacity = buffer.opacity();
  look.alignment = QStringList{"Left", "Center", "Right"}.value(int(settings.multilineAlign), "Center");
  return look;
}

void LabelRules::place(const QgsPalLayerSettings &settings, Design &design) const {
  const QgsPropertyCollection &properties = settings.dataDefinedProperties();
  const QgsExpressionContext &context = mRendering.expressionContext();
  if (settings.placement != compat::LabelPlacement::OverPoint) {
    // QGIS would try many places. Ours is fixed, at the distance that the layer asks for.
    const double distance = properties.valueAsDouble(int(Property::LabelDistance), context, settings.dist);
    design.offset.y = mIsPolygon ? 0 : mRendering.convertToPainterUnits(distance, settings.distUnits);
    return;
  }
  design.quadrant = std::clamp(
      properties.valueAsInt(int(Property::OffsetQuad), context, compat::quadrantOf(settings)), 0, 8);
  bool isDefined = false;
  const QPointF defined =
      QgsSymbolLayerUtils::toPoint(properties.value(int(Property::OffsetXY), context), &isDefined);
  const QPointF offset = isDefined ? defined : QPointF(settings.xOffset, settings.yOffset);
  design.offset = Point{offset.x(), -offset.y()} * mRendering.convertToPainterUnits(1, settings.offsetUnits);
}

} // namespace tl
