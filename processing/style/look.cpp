#include "processing/style/look.h"

#include <QFontDatabase>
#include <QFontInfo>

#include <cmath>

namespace tl {

void Look::resolveFont(const QFont &font) {
  const QFontInfo found(font);
  family = found.family();
  style = found.styleName().isEmpty() ? QFontDatabase().styleString(found) : found.styleName();
}

QFont Look::font() const {
  QFont made = QFontDatabase().font(family, style, 12);
  made.setPixelSize(pixels);
  if (letterSpacing != 0)
    made.setLetterSpacing(QFont::AbsoluteSpacing, letterSpacing);
  return made;
}

const Look &Look::standard() {
  static const Look look = [] {
    Look made;
    made.resolveFont(QFont(made.family, 10, QFont::DemiBold));
    return made;
  }();
  return look;
}

TextMeter::Size TextMeter::measure(const QString &text, const Look &look) {
  const std::tuple key(look.family, look.style, look.pixels, look.letterSpacing);
  auto found = mMetrics.find(key);
  if (found == mMetrics.end())
    found = mMetrics.emplace(key, QFontMetricsF(look.font())).first;
  const QFontMetricsF &metrics = found->second;

  const QStringList lines = text.split('\n');
  Size size{{0, metrics.height()}, {0, 0}};
  // QGIS versions differ by up to a pixel in how far apart they set lines.
  size.layout.rheight() += double(lines.size() - 1) * look.lineHeight * metrics.height();
  size.overhang.setHeight(lines.size() > 1 ? double(lines.size()) / 2 : 0);
  for (const QString &line : lines) {
    const double advance = metrics.horizontalAdvance(line);
    size.layout.setWidth(std::max(size.layout.width(), advance));
    // Slanted letters, stacked marks and glyphs from other fonts can stand out. Upright Latin does not.
    if (look.style.contains("Italic") || look.style.contains("Oblique") ||
        std::any_of(line.begin(), line.end(), [](QChar letter) { return letter.unicode() > 0x17f; })) {
      const QRectF ink = metrics.tightBoundingRect(line);
      size.overhang = size.overhang.expandedTo(
          {std::min<double>(look.pixels / 2.0, std::max(-ink.left(), ink.right() - advance)),
           std::max(-ink.top() - metrics.ascent(), ink.bottom() - metrics.descent())});
    }
  }
  return size;
}

} // namespace tl
