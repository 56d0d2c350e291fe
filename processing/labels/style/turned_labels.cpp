#include "processing/labels/style/turned_labels.h"

#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"
#include "processing/qgis/qgis_versions.h"

namespace tl {

using Property = QgsPalLayerSettings::Property;

void curveAsPlanned(QgsPalLayerSettings &settings, double pixelSizePerScale) {
  // The plan has turned each text the right way up.
  settings.upsidedownLabels = compat::kUpsideDownAlways;
  settings.placement = compat::LabelPlacement::Curved;
  settings.layerType = settings.geometryGeneratorType = compat::kLineGeometry;
  settings.geometryGeneratorEnabled = true;
  settings.geometryGenerator = expression::path(expression::pixelSize(pixelSizePerScale));
  QgsLabelLineSettings &line = settings.lineSettings();
  line.setPlacementFlags(compat::kOnLine);
  line.setAnchorType(QgsLabelLineSettings::AnchorType::Strict);
  line.setAnchorClipping(QgsLabelLineSettings::AnchorClipping::UseEntireLine);
  // QGIS drops a label whose letters bend more, and the plan has seen to the settings' own limits.
  settings.maxCurvedCharAngleIn = 60;
  settings.maxCurvedCharAngleOut = -95;
  undefine(settings, {Property::OffsetQuad, Property::OffsetXY});
}

void turnAsPlanned(QgsPalLayerSettings &settings, std::optional<double> pixelSizePerScale) {
  settings.upsidedownLabels = compat::kUpsideDownAlways;
  if (QgsTextFormat format = settings.format(); format.orientation() == compat::kTextByRotation) {
    format.setOrientation(compat::kHorizontalText);
    settings.setFormat(format);
  }
  const QString own =
      isDefined(settings, Property::LabelRotation)
          ? settings.dataDefinedProperties().property(int(Property::LabelRotation)).asExpression()
          : "NULL";
  const double perDegree = QgsUnitTypes::fromUnitToUnitFactor(compat::kDegrees, settings.rotationUnit());
  define(settings, Property::LabelRotation,
         QStringLiteral(R"(if("outline" <> '', "angle" * %1, %2))")
             .arg(QString::number(perDegree, 'g', 12), own));
  settings.offsetUnits = pixelSizePerScale ? compat::kMapUnits : compat::kPixels;
  define(settings, Property::OffsetXY,
         expression::turnedOffset(pixelSizePerScale ? expression::pixelSize(*pixelSizePerScale)
                                                    : expression::zoom()));
}

} // namespace tl
