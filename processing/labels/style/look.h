#pragma once

#include <qgspallabeling.h>

namespace tl {

/// This is what a row's plain fields say of its look. Rows that have lost their style, and those of the first
/// format, are drawn from these. The defaults are the look of a layer that has no label settings.
struct Look {
  QString family = "Open Sans";
  QString style = "Semibold";
  /// This is the font size. QGIS draws whole pixel sizes only.
  int pixels = 13;
  QColor color{0x26, 0x32, 0x3e};
  double opacity = 1;
  /// The halo reaches this many pixels beyond the letters.
  double halo = 1.5;
  QColor haloColor{Qt::white};
  double haloOpacity = 1;
  double letterSpacing = 0;
  double lineHeight = 1;
  QString alignment = "Center";

  /// Names the installed font that Qt takes for this one, so that a style can ask for exactly that.
  void resolveFont(const QFont &font);
  QgsPalLayerSettings settings() const;

  static const Look &standard();
};

/// Returns settings that draw each row's text in the middle of its box, as its plain fields say. A value that
/// all rows share is set plainly, so that users can change it in the layer's properties.
QgsPalLayerSettings settingsFromLookFields(const QgsVectorLayer &rows);

} // namespace tl
