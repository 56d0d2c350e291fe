#include "processing/labels/style/properties.h"

#include "processing/labels/style/play_expressions.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {

using Property = QgsPalLayerSettings::Property;

namespace {

/// Multiplies the margins that a property gives a balloon, so that it still fits a background that is scaled.
void scaleMarginsOfBalloon(QgsCallout *callout, const QString &ofPixels) {
  auto *balloon = dynamic_cast<QgsBalloonCallout *>(callout);
  constexpr int kMargins = int(QgsCallout::Property::Margins);
  if (!balloon || balloon->marginsUnit() != compat::kPixels ||
      !balloon->dataDefinedProperties().isActive(kMargins))
    return;
  const QString scaled =
      QStringLiteral("array_foreach(with_variable('sides', %1\n, try(array(@sides[0], @sides[1], "
                     "@sides[2], @sides[3]), string_to_array(@sides))), @element * %2)")
          .arg(balloon->dataDefinedProperties().property(kMargins).asExpression(), ofPixels);
  balloon->dataDefinedProperties().setProperty(kMargins, QgsProperty::fromExpression(scaled));
}

} // namespace

void wrapProperty(QgsPalLayerSettings &settings, Property property, const QString &pattern) {
  const QString own = settings.dataDefinedProperties().property(int(property)).asExpression();
  // If the user's expression ends in a comment, the line break keeps that from swallowing the rest.
  const QString lineBreak = own.contains("--") ? "\n" : "";
  const QString present =
      isDefined(settings, property) ? "coalesce(" + own + lineBreak + ", @value)" : QString("@value");
  define(settings, property, pattern.arg(present));
}

void showAsPlanned(QgsPalLayerSettings &settings, const QString &position) {
  define(settings, Property::Show, expression::showsLabel());
  settings.placement = compat::LabelPlacement::OverPoint;
  // With the highest priority, labels that QGIS places for other layers keep off ours.
  settings.priority = 10;
  compat::showAllLabels(settings);
  settings.obstacleSettings().setIsObstacle(false);
  settings.geometryGeneratorEnabled = !position.isEmpty();
  settings.geometryGenerator = position;
  settings.geometryGeneratorType = compat::kPointGeometry;
}

void scaleLengths(QgsPalLayerSettings &settings, const QString &ofPixels, const QString &ofPaper) {
  const auto scale = [&](bool isUsed, Property length, compat::RenderUnit unit, Property definedUnit,
                         const QString &pattern = "%1 * ") {
    const QString &factor = unit == compat::kPixels ? ofPixels : ofPaper;
    if (!factor.isEmpty() && (isUsed || isDefined(settings, length)) && !isDefined(settings, definedUnit) &&
        unit != compat::kMapUnits && unit != compat::kMetresOnMap && unit != compat::kPercent)
      wrapProperty(settings, length, pattern + factor + (pattern.startsWith("array") ? ")" : ""));
  };
  // A pair's own setting is the text "x,y", and a data-defined one may be a list.
  const auto scalePair = [&](bool isUsed, Property length, compat::RenderUnit unit, Property definedUnit) {
    scale(isUsed, length, unit, definedUnit,
          isDefined(settings, length) ? "array_foreach(with_variable('xy', %1, try(array(@xy[0], @xy[1]), "
                                        "string_to_array(@xy))), @element * "
                                      : "array_foreach(string_to_array(%1), @element * ");
  };
  const QgsTextFormat format = settings.format();
  scale(/*isUsed=*/true, Property::Size, format.sizeUnit(), Property::FontSizeUnit);
  scale(format.font().letterSpacing() != 0 && format.font().letterSpacingType() == QFont::AbsoluteSpacing,
        Property::FontLetterSpacing, format.sizeUnit(), Property::FontSizeUnit);
  scale(format.font().wordSpacing() != 0, Property::FontWordSpacing, format.sizeUnit(),
        Property::FontSizeUnit);
  scale(format.buffer().enabled() || isDefined(settings, Property::BufferDraw), Property::BufferSize,
        format.buffer().sizeUnit(), Property::BufferUnit);
  scale(format.mask().enabled(), Property::MaskBufferSize, format.mask().sizeUnit(),
        Property::MaskBufferUnit);
  if (const QgsTextBackgroundSettings shape = format.background();
      shape.enabled() || isDefined(settings, Property::ShapeDraw)) {
    scale(shape.size().width() != 0, Property::ShapeSizeX, shape.sizeUnit(), Property::ShapeSizeUnits);
    scale(shape.size().height() != 0, Property::ShapeSizeY, shape.sizeUnit(), Property::ShapeSizeUnits);
    scalePair(!shape.offset().isNull(), Property::ShapeOffset, shape.offsetUnit(),
              Property::ShapeOffsetUnits);
    scalePair(!shape.radii().isNull(), Property::ShapeRadii, shape.radiiUnit(), Property::ShapeRadiiUnits);
  }
  if (const QgsTextShadowSettings shadow = format.shadow();
      shadow.enabled() || isDefined(settings, Property::ShadowDraw)) {
    scale(/*isUsed=*/true, Property::ShadowOffsetDist, shadow.offsetUnit(), Property::ShadowOffsetUnits);
    scale(/*isUsed=*/true, Property::ShadowRadius, shadow.blurRadiusUnit(), Property::ShadowRadiusUnits);
  }
  scalePair(settings.xOffset != 0 || settings.yOffset != 0, Property::OffsetXY, settings.offsetUnits,
            Property::OffsetUnits);
  scaleMarginsOfBalloon(settings.callout(), ofPixels);
}

} // namespace tl
