#include "processing/labels/style/look.h"

#include "processing/animation/layer_fields.h"
#include "processing/labels/style/plain_leader.h"
#include "processing/labels/style/play_expressions.h"
#include "processing/labels/style/properties.h"

#include <QFontDatabase>
#include <QFontInfo>

namespace tl {

using Property = QgsPalLayerSettings::Property;

void Look::resolveFont(const QFont &font) {
  const QFontInfo found(font);
  family = found.family();
  style = found.styleName().isEmpty() ? QFontDatabase().styleString(found) : found.styleName();
}

QgsPalLayerSettings Look::settings() const {
  QFont font = QFontDatabase().font(family, style, 12);
  if (letterSpacing != 0)
    font.setLetterSpacing(QFont::AbsoluteSpacing, letterSpacing);
  QgsTextFormat format;
  format.setFont(font);
  format.setNamedStyle(style);
  format.setSizeUnit(compat::kPixels);
  format.setSize(pixels);
  format.setColor(color);
  format.setOpacity(opacity);
  format.setLineHeight(lineHeight);
  format.buffer().setEnabled(halo > 0);
  format.buffer().setSizeUnit(compat::kPixels);
  format.buffer().setSize(2 * halo);
  format.buffer().setColor(haloColor);
  format.buffer().setOpacity(haloOpacity);
  QgsPalLayerSettings made;
  made.setFormat(format);
  // QGIS's versions agree on these values, but not on their names.
  constexpr int kLeft = 0, kCentre = 1, kRight = 2;
  int align = kCentre;
  if (alignment == "Left")
    align = kLeft;
  else if (alignment == "Right")
    align = kRight;
  made.multilineAlign = decltype(made.multilineAlign)(align);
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

QgsPalLayerSettings settingsFromLookFields(const QgsVectorLayer &rows) {
  QMap<Property, QString> varying;
  // This returns the value that all rows have in a column. If they differ, it notes the property as varying
  // and returns the fallback.
  const auto take = [&](const char *name, const QVariant &fallback, Property property,
                        const char *factor = "") {
    const int index = rows.fields().lookupField(name);
    const QSet<QVariant> values = index < 0 ? QSet<QVariant>() : rows.uniqueValues(index, 2);
    if (values.size() > 1)
      varying[property] = factor + QgsExpression::quotedColumnRef(name);
    return values.size() != 1 || values.begin()->isNull() ? fallback : *values.begin();
  };
  const Look &usual = Look::standard();
  const Look look{
      .family = take(field::kFont, usual.family, Property::Family).toString(),
      .style = take(field::kFontStyle, usual.style, Property::FontStyle).toString(),
      .pixels = take(field::kFontSize, usual.pixels, Property::Size).toInt(),
      .color = QColor(take(field::kColor, usual.color.name(), Property::Color).toString()),
      .opacity = take(field::kOpacity, 1, Property::FontOpacity, "100 * ").toDouble(),
      .halo = take(field::kHalo, usual.halo, Property::BufferSize, "2 * ").toDouble(),
      .haloColor = QColor(take(field::kHaloColor, usual.haloColor.name(), Property::BufferColor).toString()),
      .haloOpacity = take(field::kHaloOpacity, 1, Property::BufferOpacity, "100 * ").toDouble(),
      .letterSpacing = take(field::kSpacing, 0, Property::FontLetterSpacing).toDouble(),
      .lineHeight = take(field::kLineHeight, 1, Property::MultiLineHeight).toDouble(),
      .alignment = take(field::kAlign, usual.alignment, Property::MultiLineAlignment).toString()};
  // QGIS makes a data-defined font from both the family and the style, so one cannot vary alone.
  if (varying.contains(Property::Family) || varying.contains(Property::FontStyle))
    varying.insert({{Property::Family, QgsExpression::quotedColumnRef(field::kFont)},
                    {Property::FontStyle, QgsExpression::quotedColumnRef(field::kFontStyle)}});
  QgsPalLayerSettings settings = look.settings();
  settings.fieldName = field::kText;
  for (auto entry = varying.begin(); entry != varying.end(); ++entry)
    define(settings, entry.key(), entry.value());
  scaleLengths(settings, expression::zoom(), expression::zoomOnPaper());
  settings.offsetUnits = compat::kPixels;
  const QString x = R"("box_left" + "box_width" / 2)";
  const QString y = R"("box_bottom" + "box_height" / 2)";
  if (rows.fields().lookupField(field::kOffsets) >= 0) {
    define(settings, Property::OffsetXY, expression::floatingOffset(x, y, expression::zoom()));
    addPlainLeader(settings);
  } else {
    define(settings, Property::OffsetXY,
           QStringLiteral("array((%1) * %3, -(%2) * %3)").arg(x, y, expression::zoom()));
  }
  return settings;
}

} // namespace tl
