#include "processing/labels/style/carried_rule.h"

#include "processing/animation/layer_fields.h"
#include "processing/input/styles/style_xml.h"
#include "processing/input/styles/view_dependence.h"
#include "processing/labels/style/carried_symbols.h"
#include "processing/labels/style/plain_leader.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/labels/style/turned_labels.h"
#include "processing/qgis/messages.h"

#include <qgscallout.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

/// These properties say whether or where a label is shown, which the plan has settled.
const QStringList kSettled{"Show",
                           "AlwaysShow",
                           "ScaleVisibility",
                           "MinScale",
                           "MaxScale",
                           "MinimumScale",
                           "MaximumScale",
                           "FontLimitPixel",
                           "FontMinPixel",
                           "FontMaxPixel",
                           "Priority",
                           "IsObstacle",
                           "ObstacleFactor",
                           "PositionX",
                           "PositionY",
                           "PositionPoint",
                           "LabelDistance",
                           "MaximumDistance",
                           "DistanceUnits",
                           "PredefinedPositionOrder",
                           "CentroidWhole",
                           "RepeatDistance",
                           "RepeatDistanceUnit",
                           "OverrunDistance",
                           "LinePlacementFlags",
                           "LineAnchorPercent",
                           "LineAnchorClipping",
                           "LineAnchorType",
                           "LineAnchorTextPoint",
                           "CurvedCharAngleInOut",
                           "LabelAllParts",
                           "PolygonLabelOutside",
                           "OverlapHandling",
                           "AllowDegradedPlacement",
                           "RemoveDuplicateLabels",
                           "RemoveDuplicateLabelDistance",
                           "LabelMarginDistance"};

void dropProperties(QgsPalLayerSettings &settings, const QStringList &names) {
  QgsPropertyCollection kept;
  for (const int key : settings.dataDefinedProperties().propertyKeys()) {
    if (!names.contains(QgsPalLayerSettings::propertyDefinitions().value(key).name()))
      kept.setProperty(key, settings.dataDefinedProperties().property(key));
  }
  settings.setDataDefinedProperties(kept);
}

/// A property takes a pair of numbers as the text "x,y", which needs no unpacking.
QVariant flattened(const QVariant &value) {
  return value.userType() == QMetaType::QVariantList && value.toList().size() == 2
             ? value.toStringList().join(',')
             : value;
}

} // namespace

CarriedRule::CarriedRule(QString title, const QgsPalLayerSettings &source, double referenceScale,
                         bool sharesReferenceScale, Siting siting)
    : mTitle(std::move(title)), mSettings(source), mReferenceScale(referenceScale), mSiting(siting) {
  const bool isOverPoint = source.placement == compat::LabelPlacement::OverPoint;
  const compat::RenderUnit unit = isOverPoint ? source.offsetUnits : source.distUnits;
  if (!isOverPoint || (referenceScale > 0 && !sharesReferenceScale)) {
    const bool followsMap = referenceScale > 0 || unit == compat::kMapUnits || unit == compat::kMetresOnMap;
    mOffsets = followsMap ? Offsets::InMapUnits : Offsets::InPixels;
  }
  if (placesFreely(siting))
    mOffsets = Offsets::InPixels;
  if (const QString text = textExpressionOf(source);
      mentionsView(text) && !SplitExpression(text).isAllInput())
    mText = adopt("text", text);
  else
    mInputs.push_back({.name = source.format().allowHtmlFormatting() ? "markup" : field::kText,
                       .expression = {},
                       .isWhole = true});
  keepOnlyTheLook();
  forEachProperty(xmlOf(mSettings), [&](PropertyElement &property) {
    mProperties.push_back(adopt(property.name(), property.expression()));
  });
}

CarriedRule::CarriedExpression CarriedRule::adopt(const QString &name, const QString &expression) {
  CarriedExpression carried{SplitExpression(expression), int(mInputs.size())};
  for (const QString &input : carried.expression.inputs()) {
    const QString field =
        QgsExpression(input).isField() ? QgsExpression(input).referencedColumns().values().value(0) : name;
    const bool isWhole = carried.expression.isAllInput();
    mInputs.push_back({.name = isWhole ? name : field, .expression = input, .isWhole = isWhole});
  }
  return carried;
}

void CarriedRule::keepOnlyTheLook() {
  dropProperties(mSettings, kSettled);
  mSettings.scaleVisibility = false;
  mSettings.fontLimitPixelSize = false;
  mSettings.fitInPolygonOnly = false;
  mSettings.geometryGeneratorEnabled = false;
  mSettings.geometryGenerator.clear();
  mSettings.setThinningSettings({});
  mSettings.setLineSettings({});
  mSettings.repeatDistance = 0;
  mSettings.placement = compat::LabelPlacement::OverPoint;
  mSettings.layerType = compat::kPointGeometry;
  if (mOffsets != Offsets::FromSettings)
    dropProperties(mSettings, {"OffsetQuad", "OffsetXY", "OffsetUnits"});
  // The rows have the finished text, so it must not be formatted a second time.
  if (!mText) {
    mSettings.useSubstitutions = false;
    mSettings.formatNumbers = false;
    dropProperties(mSettings, {"NumFormat", "NumDecimals", "NumPlusSign"});
  }
  if (!mText && !mSettings.format().allowHtmlFormatting()) {
    mSettings.wrapChar.clear();
    mSettings.autoWrapLength = 0;
    dropProperties(mSettings, {"MultiLineWrapChar", "AutoWrapLength"});
  }
  if (QgsCallout *callout = mSettings.callout()) {
    for (const auto end : {QgsCallout::Property::OriginX, QgsCallout::Property::OriginY,
                           QgsCallout::Property::DestinationX, QgsCallout::Property::DestinationY})
      callout->dataDefinedProperties().setProperty(int(end), QgsProperty());
  }
}

void CarriedRule::carry(std::shared_ptr<const CarriedSymbols> symbols) {
  mSymbols = std::move(symbols);
  std::ranges::copy(mSymbols->inputs(), std::back_inserter(mInputs));
}

int CarriedRule::ownInputCount() const {
  return int(mInputs.size() - (mSymbols ? mSymbols->inputs().size() : 0));
}

bool CarriedRule::hasCallout() const {
  return mHasLeader || tl::hasCallout(mSettings);
}

CarriedRule CarriedRule::withOffsetsInPixels(QString title) const {
  CarriedRule movable = *this;
  movable.mTitle = std::move(title);
  movable.mOffsets = Offsets::InPixels;
  return movable;
}

CarriedRule CarriedRule::withLeader() const {
  CarriedRule twin = withOffsetsInPixels(Text::tr("%1 (with a leader)").arg(mTitle));
  twin.mHasLeader = true;
  return twin;
}

std::vector<StoredValue> CarriedRule::evaluate(QgsExpressionContext &context, const QString &text,
                                               const QString &lines) {
  while (std::ssize(mEvaluators) < ownInputCount())
    mEvaluators.emplace_back(mInputs[mEvaluators.size()].expression).prepare(&context);
  std::vector<StoredValue> values;
  for (int i = 0; i < ownInputCount(); ++i) {
    if (mInputs[i].expression.isEmpty())
      values.emplace_back(mInputs[i].name == field::kText ? lines : text);
    else
      values.emplace_back(mInputs[i].isWhole ? flattened(mEvaluators[i].evaluate(&context))
                                             : mEvaluators[i].evaluate(&context));
  }
  return values;
}

QgsPalLayerSettings CarriedRule::settings(const std::function<QString(int)> &input,
                                          const Needs &needs) const {
  const auto expressionAt = [&](const CarriedExpression &carried) {
    return carried.expression.with([&](int index) { return input(carried.firstInput + index); });
  };
  const QDomDocument xml = xmlOf(mSettings);
  auto carried = mProperties.begin();
  forEachProperty(xml, [&](PropertyElement &property) { property.setExpression(expressionAt(*carried++)); });
  QgsPalLayerSettings settings = settingsIn(xml);
  const QString text = mText ? expressionAt(*mText) : input(0);
  settings.isExpression = text != QgsExpression::quotedColumnRef(field::kText);
  settings.fieldName = settings.isExpression ? text : field::kText;
  placeAsPlanned(settings, needs);
  return settings;
}

void CarriedRule::placeAsPlanned(QgsPalLayerSettings &settings, const Needs &needs) const {
  // With a reference scale, lengths follow the canvas's zoom by themselves.
  QString ofPaper = expression::zoomOnPaper();
  QString ofPixels = expression::zoom();
  if (mReferenceScale > 0) {
    ofPaper.clear();
    ofPixels = expression::magnification();
    if (!needs.sharesReferenceScale) {
      ofPaper = QString::number(mReferenceScale, 'g', 12) + " / @map_scale";
      ofPixels += " * " + ofPaper;
    }
  }
  if (mOffsets != Offsets::FromSettings)
    settings.xOffset = settings.yOffset = 0;
  scaleLengths(settings, ofPixels, ofPaper);
  if (mOffsets != Offsets::FromSettings) {
    settings.offsetUnits = mOffsets == Offsets::InPixels ? compat::kPixels : compat::kMapUnits;
    settings.labelOffsetMapUnitScale = QgsMapUnitScale();
    undefine(settings, {Property::OffsetUnits});
    define(settings, Property::OffsetQuad, QgsExpression::quotedColumnRef(field::kQuadrant));
    define(settings, Property::OffsetXY,
           QStringLiteral(R"(array("offset_x"%1, -"offset_y"%1))")
               .arg(mOffsets == Offsets::InPixels ? " * " + ofPixels : ""));
  }
  if (mHasLeader)
    addPlainLeader(settings);
  if (needs.hasFloatingLabels)
    define(settings, Property::OffsetXY,
           expression::floatingOffset(R"("offset_x")", R"("offset_y")", ofPixels));
  if (needs.hasLabelsSetByHand) {
    const QString anchor = needs.hasMovingLabelsSetByHand ? needs.position : "start_point($geometry)";
    define(settings, Property::PositionX, QStringLiteral(R"(if("quadrant" < 0, x(%1), NULL))").arg(anchor));
    define(settings, Property::PositionY, QStringLiteral(R"(if("quadrant" < 0, y(%1), NULL))").arg(anchor));
  }
  for (const auto &[end, index] :
       {std::pair(QgsCallout::Property::DestinationX, 0), std::pair(QgsCallout::Property::DestinationY, 1)}) {
    // Some formats store the layer in degrees, so the column has the point in the map CRS and then in
    // degrees.
    if (needs.hasCalloutEnds)
      settings.callout()->dataDefinedProperties().setProperty(
          int(end), QgsProperty::fromExpression(
                        QStringLiteral(R"(from_json("points_at")[if(@layer_crs = 'EPSG:4326', %1, %2)])")
                            .arg(index + 2)
                            .arg(index)));
  }
  showAsPlanned(settings, needs.position);
  if (needs.hasTurnedLabels && mSiting == Siting::Curved)
    curveAsPlanned(settings, needs.pixelSizePerScale);
  else if (needs.hasTurnedLabels)
    turnAsPlanned(settings, mReferenceScale > 0 ? std::optional(needs.pixelSizePerScale) : std::nullopt);
}

} // namespace tl
