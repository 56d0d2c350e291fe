#include "processing/labels/style/sign_plate.h"

#include "processing/qgis/qgis_versions.h"

#include <qgsfillsymbol.h>

namespace tl {

QgsPalLayerSettings onPlateOfSign(QgsPalLayerSettings settings) {
  QgsTextFormat format = settings.format();
  QgsTextBackgroundSettings &plate = format.background();
  if (plate.enabled())
    return settings;
  // The text keeps its colour, which may come from its feature, and the rim has that of the usual trail.
  constexpr int kLightestTextOnWhite = 160;
  const bool hasLightText = qGray(format.color().rgb()) > kLightestTextOnWhite;
  constexpr double kWidthOfRim = 2;
  const double besideText = kReachOfSignPlate - kWidthOfRim / 2;
  plate.setEnabled(true);
  plate.setType(QgsTextBackgroundSettings::ShapeRectangle);
  plate.setFillSymbol(std::unique_ptr<QgsFillSymbol>(
                          QgsFillSymbol::createSimple({{"color", hasLightText ? "#17212f" : "white"},
                                                       {"outline_color", "#1a6fd4"},
                                                       {"outline_width", kWidthOfRim},
                                                       {"outline_width_unit", "Pixel"}}))
                          .release());
  plate.setSizeType(QgsTextBackgroundSettings::SizeBuffer);
  plate.setSize({besideText, besideText / 3});
  plate.setSizeUnit(compat::kPixels);
  plate.setRadii({besideText, besideText});
  plate.setRadiiUnit(compat::kPixels);
  plate.setOffset({});
  plate.setRotation(0);
  plate.setOpacity(1);
  format.buffer().setEnabled(false);
  format.shadow().setEnabled(false);
  settings.setFormat(format);
  return settings;
}

} // namespace tl
