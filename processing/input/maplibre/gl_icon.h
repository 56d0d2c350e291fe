#pragma once

#include "processing/input/maplibre/sprite_sheet.h"

#include <qgspallabeling.h>
#include <qgssymbol.h>

#include <functional>
#include <optional>

namespace tl {

/// A pixel of a style is this many millimetres, as in QGIS's own “Load Style”.
constexpr double kMillimetresInStylePixel = 25.4 / 96;

/// This is the icon of one layer of a style. QGIS converts where it stands and how it turns, and this class
/// gives it its pictures and its size. QGIS converts few of the expressions that choose a picture, draws a
/// wrong one for a feature that has none, and rounds sizes to millimetres.
class GlIcon {
public:
  GlIcon(const QVariantMap &layer, const SpriteSheet &sprites);

  /// Returns the names of the sprites that the layer may draw. There is none if it can draw no icon.
  const QStringList &names() const { return mNames; }
  /// Returns whether the expression that chooses the icon could be translated.
  bool isUnderstood() const { return mChooser.has_value(); }

  /// Changes the marker that QGIS has made for a point, or along a line.
  void putInto(QgsSymbol &symbol) const;
  /// Changes the marker that QGIS has put behind a text, such as the shield of a road.
  void putBehind(QgsPalLayerSettings &settings) const;

private:
  void setPictures(QgsSymbolLayer &marker) const;
  QgsProperty width() const;
  /// Returns an expression that gives a value for the feature's sprite, and NULL if there is no such sprite.
  QString bySprite(const std::function<QVariant(const QString &)> &valueOf) const;

  const SpriteSheet &mSprites;
  std::optional<QString> mChooser;
  QStringList mNames;
  QString mFactor;
  QColor mColor;
};

} // namespace tl
