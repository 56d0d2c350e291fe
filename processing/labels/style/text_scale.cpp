#include "processing/labels/style/text_scale.h"

#include "processing/labels/style/properties.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

QString numberText(double number) {
  return QString::number(number, 'g', 12);
}

/// Multiplies lengths of one rule, both their plain values and the expressions that override those.
class LengthScaler {
public:
  LengthScaler(QgsPalLayerSettings &settings, double factor) : mSettings(settings), mFactor(factor) {}

  /// Scales the property, and returns the plain value scaled. A percentage follows the font by itself.
  double length(double value, compat::RenderUnit unit, Property property) const {
    if (unit == compat::kPercent)
      return value;
    rewrite(property, "(%1\n) * %2");
    return value * mFactor;
  }
  /// Does the same for a pair of lengths, whose expression gives a list or the text "x,y".
  template <typename Pair>
  Pair pair(Pair value, compat::RenderUnit unit, Property property) const {
    if (unit == compat::kPercent)
      return value;
    rewrite(property,
            "array_foreach(with_variable('xy', %1\n, try(array(@xy[0], @xy[1]), string_to_array(@xy))), "
            "@element * %2)");
    return value * mFactor;
  }
  /// Scales the limits that hold for a length in map units.
  QgsMapUnitScale limits(QgsMapUnitScale limits) const {
    limits.minSizeMM *= mFactor;
    limits.maxSizeMM *= mFactor;
    return limits;
  }

private:
  void rewrite(Property property, const QString &pattern) const {
    if (isDefined(mSettings, property))
      define(mSettings, property,
             pattern.arg(mSettings.dataDefinedProperties().property(int(property)).asExpression(),
                         numberText(mFactor)));
  }

  QgsPalLayerSettings &mSettings;
  double mFactor;
};

void scaleFont(QgsTextFormat &format, const LengthScaler &scaled) {
  const compat::RenderUnit unit = format.sizeUnit();
  QFont font = format.font();
  if (font.letterSpacingType() == QFont::AbsoluteSpacing)
    font.setLetterSpacing(QFont::AbsoluteSpacing,
                          scaled.length(font.letterSpacing(), unit, Property::FontLetterSpacing));
  font.setWordSpacing(scaled.length(font.wordSpacing(), unit, Property::FontWordSpacing));
  format.setFont(font);
  format.setSize(scaled.length(format.size(), unit, Property::Size));
  format.setSizeMapUnitScale(scaled.limits(format.sizeMapUnitScale()));
}

void scaleSurroundsOfText(QgsTextFormat &format, const LengthScaler &scaled) {
  QgsTextBufferSettings &halo = format.buffer();
  halo.setSize(scaled.length(halo.size(), halo.sizeUnit(), Property::BufferSize));
  halo.setSizeMapUnitScale(scaled.limits(halo.sizeMapUnitScale()));
  QgsTextMaskSettings &mask = format.mask();
  mask.setSize(scaled.length(mask.size(), mask.sizeUnit(), Property::MaskBufferSize));
  QgsTextBackgroundSettings &shape = format.background();
  shape.setSize({scaled.length(shape.size().width(), shape.sizeUnit(), Property::ShapeSizeX),
                 scaled.length(shape.size().height(), shape.sizeUnit(), Property::ShapeSizeY)});
  shape.setSizeMapUnitScale(scaled.limits(shape.sizeMapUnitScale()));
  shape.setOffset(scaled.pair(shape.offset(), shape.offsetUnit(), Property::ShapeOffset));
  shape.setRadii(scaled.pair(shape.radii(), shape.radiiUnit(), Property::ShapeRadii));
  QgsTextShadowSettings &shadow = format.shadow();
  shadow.setOffsetDistance(
      scaled.length(shadow.offsetDistance(), shadow.offsetUnit(), Property::ShadowOffsetDist));
  shadow.setBlurRadius(scaled.length(shadow.blurRadius(), shadow.blurRadiusUnit(), Property::ShadowRadius));
}

/// Returns a length of so many planned pixels in a unit, or 0 if that unit changes with the zoom.
double pixelsInUnit(double pixels, compat::RenderUnit unit) {
  constexpr double kPlannedDpi = 96;
  QgsRenderContext context;
  context.setScaleFactor(kPlannedDpi / 25.4);
  const bool followsZoom = unit == compat::kMapUnits || unit == compat::kMetresOnMap;
  return followsZoom ? 0 : pixels / context.convertToPainterUnits(1, unit);
}

} // namespace

void scaleText(QgsPalLayerSettings &settings, TextScale scale) {
  if (scale.factor == 1 && scale.leastPixels == 0)
    return;
  QgsTextFormat format = settings.format();
  const double leastSize =
      isDefined(settings, Property::FontSizeUnit) ? 0 : pixelsInUnit(scale.leastPixels, format.sizeUnit());
  const bool hasOneSize = !isDefined(settings, Property::Size) && format.size() > 0;
  const double factor = hasOneSize ? std::max(scale.factor, leastSize / format.size()) : scale.factor;
  const LengthScaler scaled(settings, factor);
  scaleFont(format, scaled);
  compat::scaleFixedLineHeight(format, factor);
  scaleSurroundsOfText(format, scaled);
  const QPointF offset =
      scaled.pair(QPointF(settings.xOffset, settings.yOffset), settings.offsetUnits, Property::OffsetXY);
  settings.xOffset = offset.x();
  settings.yOffset = offset.y();

  if (isDefined(settings, Property::Size) && leastSize > 0) {
    define(settings, Property::Size,
           QStringLiteral("max(coalesce(%1, %2), %3)")
               .arg(settings.dataDefinedProperties().property(int(Property::Size)).asExpression(),
                    numberText(format.size()), numberText(leastSize)));
  }
  if (scale.leastPixels > 0) {
    QgsMapUnitScale limits = format.sizeMapUnitScale();
    limits.minSizeMM = std::max(limits.minSizeMMEnabled ? limits.minSizeMM : 0,
                                pixelsInUnit(scale.leastPixels, compat::kMillimetres));
    limits.minSizeMMEnabled = true;
    limits.maxSizeMM = std::max(limits.maxSizeMM, limits.minSizeMM);
    format.setSizeMapUnitScale(limits);
  }
  // A label that the layer hides below or above a size in pixels is hidden at the same zooms as before.
  settings.fontMinPixelSize = int(settings.fontMinPixelSize * factor);
  settings.fontMaxPixelSize = int(settings.fontMaxPixelSize * factor);
  settings.setFormat(format);
}

} // namespace tl
