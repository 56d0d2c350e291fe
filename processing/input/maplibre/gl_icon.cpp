#include "processing/input/maplibre/gl_icon.h"

#include "processing/input/maplibre/gl_expression.h"
#include "processing/qgis/qgis_versions.h"

#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgssymbollayerutils.h>

#include <QBuffer>

namespace tl {
namespace {

/// This is the property of a marker that holds its picture's path. Its name differs between versions.
constexpr auto kMarkerPath = QgsSymbolLayer::Property(2);

QString embeddedPathOf(const QImage &picture) {
  QBuffer bytes;
  picture.save(&bytes, "PNG");
  return "base64:" + QString::fromLatin1(bytes.data().toBase64());
}

/// Returns the expression's value if it is the same for all features and zooms.
std::optional<QVariant> constantValueOf(const QString &text) {
  QgsExpression expression(text);
  if (!expression.referencedColumns().isEmpty() || !expression.referencedVariables().isEmpty())
    return std::nullopt;
  return expression.evaluate();
}

} // namespace

GlIcon::GlIcon(const QVariantMap &layer, const SpriteSheet &sprites) : mSprites(sprites) {
  const QVariantMap layout = layer["layout"].toMap();
  const QVariant image = withoutTokensAndStops(layout.value("icon-image", ""));
  mNames = sprites.namesLike(patternOfResults(image));
  mChooser = translated(image, mNames);
  if (const std::optional<QVariant> constant = mChooser ? constantValueOf(*mChooser) : std::nullopt)
    mNames = mNames.contains(constant->toString()) ? QStringList{constant->toString()} : QStringList();
  if (!mChooser)
    mNames.clear();
  mFactor = translatedNumber(layout.value("icon-size", 1)).value_or("1");
  mColor = QgsSymbolLayerUtils::parseColor(layer["paint"].toMap()["icon-color"].toString());
  if (!mColor.isValid())
    mColor = Qt::black;
}

QString GlIcon::bySprite(const std::function<QVariant(const QString &)> &valueOf) const {
  if (!mChooser || constantValueOf(*mChooser))
    return QgsExpression::quotedValue(valueOf(mNames.front()));
  QStringList entries;
  for (const QString &name : mNames)
    entries << QgsExpression::quotedString(name) << QgsExpression::quotedValue(valueOf(name));
  return QStringLiteral("map_get(map(%1), concat(%2))").arg(entries.join(", "), *mChooser);
}

QgsProperty GlIcon::width() const {
  const QString unscaled =
      bySprite([&](const QString &name) { return mSprites.sizeOf(name).width() * kMillimetresInStylePixel; });
  return QgsProperty::fromExpression(QStringLiteral("%1 * (%2)").arg(unscaled, mFactor));
}

void GlIcon::setPictures(QgsSymbolLayer &marker) const {
  auto &raster = dynamic_cast<QgsRasterMarkerSymbolLayer &>(marker);
  const QString path =
      bySprite([&](const QString &name) { return embeddedPathOf(mSprites.pictureOf(name, mColor)); });
  if (const std::optional<QVariant> constant = constantValueOf(path)) {
    raster.setPath(constant->toString());
    return;
  }
  // QGIS draws the marker's own picture for a feature that has no sprite.
  QImage clear(1, 1, QImage::Format_ARGB32);
  clear.fill(Qt::transparent);
  raster.setPath(embeddedPathOf(clear));
  raster.setDataDefinedProperty(kMarkerPath, QgsProperty::fromExpression(path));
}

void GlIcon::putInto(QgsSymbol &symbol) const {
  for (QgsSymbolLayer *part : symbol.symbolLayers()) {
    if (part->subSymbol())
      putInto(*part->subSymbol());
    auto *marker = dynamic_cast<QgsRasterMarkerSymbolLayer *>(part);
    if (!marker)
      continue;
    setPictures(*marker);
    if (const std::optional<QVariant> constant = constantValueOf(width().expressionString()))
      marker->setSize(constant->toDouble());
    else
      marker->setDataDefinedProperty(compat::kSymbolSize, width());
  }
}

void GlIcon::putBehind(QgsPalLayerSettings &settings) const {
  QgsTextFormat format = settings.format();
  const QgsMarkerSymbol *symbol = format.background().markerSymbol();
  if (!format.background().enabled() || !symbol || symbol->symbolLayer(0)->layerType() != "RasterMarker")
    return;
  std::unique_ptr<QgsMarkerSymbol> shield(symbol->clone());
  setPictures(*shield->symbolLayer(0));
  format.background().setMarkerSymbol(shield.release());
  settings.setFormat(format);
  settings.dataDefinedProperties().setProperty(int(QgsPalLayerSettings::Property::ShapeSizeX), width());
}

} // namespace tl
