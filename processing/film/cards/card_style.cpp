#include "processing/film/cards/card_style.h"

#include "processing/animation/map_camera.h"
#include "processing/labels/style/look.h"
#include "processing/labels/style/properties.h"

#include <qgsfillsymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>

namespace tl {
namespace {

using Property = QgsPalLayerSettings::Property;

/// This is the property “name” of a symbol layer. QGIS's versions agree on its value, but not on what they
/// call it.
constexpr auto kPathOfPicture = QgsSymbolLayer::Property(2);

std::unique_ptr<QgsCallout> plateWithPointer(double margin) {
  auto plate = std::make_unique<QgsBalloonCallout>();
  plate->setEnabled(true);
  plate->setFillSymbol(std::unique_ptr<QgsFillSymbol>(
                           QgsFillSymbol::createSimple({{"color", "#17212f"}, {"outline_style", "no"}}))
                           .release());
  plate->setMargins({margin, margin, margin, margin});
  plate->setMarginsUnit(compat::kPixels);
  plate->setCornerRadius(margin / 3);
  plate->setCornerRadiusUnit(compat::kPixels);
  plate->setWedgeWidth(1.6 * margin);
  plate->setWedgeWidthUnit(compat::kPixels);
  plate->setOffsetFromAnchor(kRoomOfStopMarker / 2 + 1);
  plate->setOffsetFromAnchorUnit(compat::kPixels);
  return plate;
}

/// The picture is the label's background, since QGIS 3.22 cannot put one into a text.
void addPicture(QgsPalLayerSettings &settings) {
  auto picture = std::make_unique<QgsRasterMarkerSymbolLayer>();
  picture->setDataDefinedProperty(kPathOfPicture, QgsProperty::fromField("picture"));
  QgsTextFormat format = settings.format();
  QgsTextBackgroundSettings &background = format.background();
  background.setEnabled(true);
  background.setType(QgsTextBackgroundSettings::ShapeMarkerSymbol);
  background.setMarkerSymbol(
      std::make_unique<QgsMarkerSymbol>(QgsSymbolLayerList{picture.release()}).release());
  background.setSizeType(QgsTextBackgroundSettings::SizeFixed);
  background.setSizeUnit(compat::kPixels);
  background.setOffsetUnit(compat::kPixels);
  settings.setFormat(format);
  define(settings, Property::ShapeDraw, R"("width" > 0)");
  define(settings, Property::ShapeSizeX, R"("width")");
  define(settings, Property::ShapeOffset, R"(array(0, -"rise"))");
  // The plate grows round the picture, so that its pointer starts at the edge of the whole card.
  settings.callout()->dataDefinedProperties().setProperty(int(QgsCallout::Property::Margins),
                                                          QgsProperty::fromField("margins"));
}

/// Returns margins in the order in which a callout's property takes them.
QString marginsText(const QMarginsF &margins) {
  QStringList sides;
  for (const double side : {margins.top(), margins.right(), margins.bottom(), margins.left()})
    sides << QString::number(side, 'f', 1);
  return sides.join(',');
}

} // namespace

CardStyle::CardStyle(int fontSize) : mFontSize(fontSize) {
  Look look = Look::standard();
  look.pixels = fontSize;
  look.color = Qt::white;
  look.halo = 0;
  look.lineHeight = 1;
  look.alignment = "Center";
  mSettings = look.settings();
  mSettings.fieldName = "caption";
  mSettings.isExpression = false;
  mSettings.placement = compat::LabelPlacement::AroundPoint;
  mSettings.distUnits = compat::kPixels;
  mSettings.obstacleSettings().setIsObstacle(false);
  mSettings.setCallout(plateWithPointer(margin()).release());
}

QFont CardStyle::fontAt(int pixels) const {
  QFont font = mSettings.format().font();
  font.setPixelSize(pixels);
  return font;
}

double CardStyle::margin() const {
  return std::round(0.55 * mFontSize);
}

QgsFields CardStyle::fields() {
  return fieldsOf({{"caption", QMetaType::QString},
                   {"size", QMetaType::Int},
                   {"picture", QMetaType::QString},
                   {"width", QMetaType::Double},
                   {"rise", QMetaType::Double},
                   {"margins", QMetaType::QString}});
}

QgsAttributes CardStyle::admit(const CardLayout &layout, const QString &picture) {
  // Only a card that had to shrink has a size of its own, so the others follow the rule's.
  const bool hasShrunk = layout.fontSize < mFontSize;
  if (hasShrunk)
    define(mSettings, Property::Size, R"("size")");
  if (!picture.isEmpty() && !mSettings.format().background().enabled())
    addPicture(mSettings);
  return QVector<QVariant>{layout.lines,
                           hasShrunk ? layout.fontSize : QVariant(),
                           picture,
                           layout.pictureWidth,
                           layout.pictureRise,
                           picture.isEmpty() ? QVariant() : marginsText(layout.margins)};
}

} // namespace tl
