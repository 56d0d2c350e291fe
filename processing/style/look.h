#pragma once

#include <QColor>
#include <QFontMetricsF>
#include <QSizeF>

#include <map>

namespace tl {

/// How a label is drawn. The defaults are the look of a layer that has no label settings.
struct Look {
  QString family = "Open Sans";
  QString style = "Semibold";
  int pixels = 13; ///< QGIS draws whole pixel sizes only.
  QColor color{0x26, 0x32, 0x3e};
  double opacity = 1;
  double halo = 1.5; ///< Pixels around the letters.
  QColor haloColor{Qt::white};
  double haloOpacity = 1;
  double letterSpacing = 0;
  double lineHeight = 1;
  QString alignment = "Center";

  /// Names the installed font that Qt takes for this one, so that a style can ask for exactly that.
  void resolveFont(const QFont &font);
  /// The font as QGIS makes it from a family and a style.
  QFont font() const;

  static const Look &standard();
};

/// Measures texts as QGIS lays them out, without the halo.
class TextMeter {
public:
  struct Size {
    QSizeF layout;   ///< The font's advance and height.
    QSizeF overhang; ///< How far ink reaches beyond that on either side.
  };

  Size measure(const QString &text, const Look &look);

private:
  std::map<std::tuple<QString, QString, int, double>, QFontMetricsF> mMetrics;
};

} // namespace tl
