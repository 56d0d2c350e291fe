#include "processing/labels/typesetting/ink.h"

#include <qgsblureffect.h>
#include <qgscallout.h>
#include <qgseffectstack.h>
#include <qgspainteffect.h>

#include <QPainter>

#include <span>

namespace tl {
namespace {

/// No side of a sprite's image is longer than this many pixels.
constexpr double kLongestSide = 4096;
constexpr int kDotsPerMetreAt96Dpi = 3780;
/// Letters up to this code point, the end of Latin Extended-A, stay within the height of their line.
constexpr int kLastPlainLetter = 0x17f;
constexpr int kMostCachedDrawings = 20'000;

/// Returns the bounds of the pixels that are not transparent, or a null rectangle if there are none.
QRect inkIn(const QImage &image) {
  QRect ink;
  for (int y = 0; y < image.height(); ++y) {
    const std::span line(reinterpret_cast<const QRgb *>(image.constScanLine(y)), std::size_t(image.width()));
    const auto isInk = [](QRgb pixel) { return qAlpha(pixel) > 1; };
    if (const auto first = std::find_if(line.begin(), line.end(), isInk); first != line.end())
      ink |= QRect(QPoint(int(first - line.begin()), y),
                   QPoint(int(line.rend() - std::find_if(line.rbegin(), line.rend(), isInk)) - 1, y));
  }
  return ink;
}

/// Returns how far from the text a background or a shadow may lie without touching it.
double detachedReach(const QgsTextFormat &format, const QgsRenderContext &context) {
  const QgsTextBackgroundSettings shape = format.background();
  const QgsTextShadowSettings shadow = format.shadow();
  const auto pixels = [&](double length, auto unit) {
    return std::abs(context.convertToPainterUnits(length, unit));
  };
  double reach = 0;
  if (shape.enabled())
    reach += pixels(std::max(shape.size().width(), shape.size().height()), shape.sizeUnit()) +
             pixels(shape.offset().manhattanLength(), shape.offsetUnit());
  if (shadow.enabled())
    reach += pixels(shadow.offsetDistance(), shadow.offsetUnit()) +
             2 * pixels(shadow.blurRadius(), shadow.blurRadiusUnit());
  return reach;
}

/// Returns the margins that a balloon's property gives this label, from the top clockwise. The list is empty
/// unless there are four.
std::vector<double> definedMarginsOf(const QgsBalloonCallout &balloon, const QgsRenderContext &context) {
  const QVariant value =
      balloon.dataDefinedProperties().value(int(QgsCallout::Property::Margins), context.expressionContext());
  const QStringList sides =
      value.userType() == QMetaType::QString ? value.toString().split(',') : value.toStringList();
  std::vector<double> pixels;
  pixels.reserve(sides.size());
  for (const QString &side : sides)
    pixels.push_back(context.convertToPainterUnits(side.toDouble(), balloon.marginsUnit()));
  return pixels.size() == 4 ? pixels : std::vector<double>();
}

/// Widens a layout by the body of a balloon callout, which lies around the text.
Box withBalloon(const Box &layout, const TypesetLabel &label) {
  const auto *balloon = dynamic_cast<const QgsBalloonCallout *>(label.settings().callout());
  if (!balloon || !balloon->enabled())
    return layout;
  if (const std::vector<double> sides = definedMarginsOf(*balloon, label.context()); !sides.empty()) {
    const Box body{.left = layout.left - sides[3],
                   .bottom = layout.bottom - sides[2],
                   .width = layout.width + sides[3] + sides[1],
                   .height = layout.height + sides[2] + sides[0]};
    return body.grown(1);
  }
  const QgsMargins margins = balloon->margins();
  const double widest = std::max({margins.left(), margins.right(), margins.top(), margins.bottom()});
  return layout.grown(label.context().convertToPainterUnits(widest, balloon->marginsUnit()) + 1);
}

/// Returns by how many pixels an effect spreads what is drawn, or nothing if only drawing can tell.
std::optional<double> spreadOf(const QgsPaintEffect *effect, const QgsRenderContext &context) {
  if (!effect || !effect->enabled() || dynamic_cast<const QgsDrawSourceEffect *>(effect))
    return 0;
  if (const auto *blur = dynamic_cast<const QgsBlurEffect *>(effect))
    return std::round(
               context.convertToPainterUnits(blur->blurLevel(), blur->blurUnit(), blur->blurMapUnitScale())) +
           0.5;
  const auto *stack = dynamic_cast<const QgsEffectStack *>(effect);
  if (!stack)
    return std::nullopt;
  double all = 0;
  for (int index = 0; index < stack->count(); ++index) {
    const std::optional<double> own = spreadOf(stack->effect(index), context);
    if (!own)
      return std::nullopt;
    all += *own;
  }
  return all;
}

} // namespace

QgsTextFormat evaluatedFormat(const TypesetLabel &label) {
  QgsTextFormat format = label.settings().format();
  if (label.settings().dataDefinedProperties().hasActiveProperties()) {
    format.setDataDefinedProperties(label.settings().dataDefinedProperties());
    format.updateDataDefinedProperties(label.context());
  }
  return format;
}

double haloOf(const QgsTextFormat &format, const QgsRenderContext &context) {
  // A buffer's size is the width of a stroke, half of which lies outside the letters.
  return format.buffer().enabled() ? compat::bufferPixels(format, context) / 2 : 0;
}

bool hasUprightBackground(const QgsTextFormat &format) {
  return format.background().enabled() &&
         format.background().rotationType() == QgsTextBackgroundSettings::RotationFixed;
}

bool hasUprightShadow(const QgsTextFormat &format) {
  return format.shadow().enabled() && format.shadow().offsetGlobal();
}

Box inkAtAnyTurn(Box ink, const QgsTextFormat &format, const QgsRenderContext &context) {
  if (hasUprightBackground(format))
    return Box().grown(ink.reach());
  if (!hasUprightShadow(format))
    return ink;
  const QgsTextShadowSettings shadow = format.shadow();
  const double offset = std::abs(context.convertToPainterUnits(shadow.offsetDistance(), shadow.offsetUnit()));
  const Rotation direction = Rotation::ofDegrees(shadow.offsetAngle());
  return ink.hull(ink.moved(ink.centre() * -2))
      .grown(offset * (1 - std::min(std::abs(direction.cos), std::abs(direction.sin))));
}

Sprite spriteAround(const Box &core, Point centre, double margin, double scale,
                    const std::function<void(QPainter &)> &draw) {
  // Ink at the image's border may go on beyond it. It is then drawn again with a wider margin.
  while (true) {
    const Box box = core.grown(margin);
    const double half = kLongestSide / 2;
    const QRect pixels =
        (QRectF(box.left * scale, -box.top() * scale, box.width * scale, box.height * scale) &
         QRectF(centre.x * scale - half, -centre.y * scale - half, 2 * half, 2 * half))
            .toAlignedRect();
    QImage image(pixels.size(), QImage::Format_ARGB32_Premultiplied);
    if (image.isNull())
      return {};
    image.setDotsPerMeterX(kDotsPerMetreAt96Dpi);
    image.setDotsPerMeterY(kDotsPerMetreAt96Dpi);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.translate(-pixels.topLeft());
    painter.scale(scale, scale);
    draw(painter);
    painter.end();
    const QRect ink = inkIn(image);
    if (ink.isNull())
      return {};
    // A clear rim lets the sprite glide by fractions of a pixel.
    const QRect kept = ink.adjusted(-1, -1, 1, 1);
    if (image.rect().contains(kept) || std::max(image.width(), image.height()) >= kLongestSide)
      return {image.copy(kept),
              {QPointF(kept.topLeft() + pixels.topLeft()) / scale, QSizeF(kept.size()) / scale}};
    margin *= 3;
  }
}

Sprite spriteOf(const TypesetLabel &label, Spot spot, TypesetLabel::Part part, double scale, Point toward) {
  const QgsTextFormat format = evaluatedFormat(label);
  const auto [centre, size] = label.layoutAt(spot);
  Box core = Box::around(centre, {size.width(), size.height()}).turnedAbout(centre, label.angle());
  if (format.background().enabled())
    core = core.hull(Box::around(centre, Point{1, 1} * std::max(core.width, core.height)));
  if (label.settings().callout() && label.settings().callout()->enabled())
    core = core.hull({.left = toward.x, .bottom = toward.y});
  constexpr double kLeastMargin = 6;
  const double margin =
      kLeastMargin + haloOf(format, label.context()) + detachedReach(format, label.context());
  return spriteAround(core, centre, margin, scale,
                      [&](QPainter &painter) { label.draw(painter, spot, part); });
}

InkMeter::Metrics::Bearings InkMeter::Metrics::bearingsOf(QChar letter) {
  const auto found = bearings.constFind(letter);
  if (found != bearings.constEnd())
    return *found;
  return *bearings.insert(letter,
                          {.left = enlarged.leftBearing(letter), .right = enlarged.rightBearing(letter)});
}

/// Returns the box around the letters.
/// Slanted letters, stacked marks and glyphs from other fonts can stand out of the layout.
Box InkMeter::lettersOf(const TypesetLabel &label, QSizeF size, const QStringList &lines) {
  const QFont font = label.font();
  // At this pixel size, hinting no longer bends a letter.
  constexpr int kEnlarged = 400;
  std::shared_ptr<Metrics> &known = mMetrics[font];
  if (!known) {
    QFont enlarged = font;
    enlarged.setPixelSize(kEnlarged);
    known =
        std::make_shared<Metrics>(Metrics{.own = QFontMetricsF(font), .enlarged = QFontMetricsF(enlarged)});
  }
  const QFontMetricsF &metrics = known->own;
  const bool isSlanted =
      font.italic() || font.styleName().contains("Italic") || font.styleName().contains("Oblique");
  // QGIS versions differ by up to a pixel in how far apart they set lines.
  Point overhang{0, lines.size() > 1 ? double(lines.size()) / 2 : 0};
  for (const QString &line : lines) {
    if (line.isEmpty())
      continue;
    if (isSlanted || std::any_of(line.begin(), line.end(),
                                 [](QChar letter) { return letter.unicode() > kLastPlainLetter; })) {
      const QRectF ink = metrics.tightBoundingRect(line);
      const double beside = std::max(-ink.left(), ink.right() - metrics.horizontalAdvance(line));
      overhang = {std::max(overhang.x, std::min(font.pixelSize() / 2.0, beside)),
                  std::max({overhang.y, -ink.top() - metrics.ascent(), ink.bottom() - metrics.descent()})};
    } else {
      const double bearing =
          std::min(known->bearingsOf(line.front()).left, known->bearingsOf(line.back()).right);
      const double beside = -bearing * font.pixelSize() / kEnlarged;
      constexpr double kLeastVisibleOverhang = 0.1;
      if (beside > kLeastVisibleOverhang)
        overhang.x = std::max(overhang.x, beside - mPadding);
    }
  }
  return Box::around({}, Point{size.width(), size.height()} + overhang * 2);
}

/// Adds the halo to the box of the letters.
/// A line has room above and below its letters, in which a thin halo fits.
Box InkMeter::withHalo(const Box &letters, double halo, const QFont &font, const QStringList &lines) {
  const Box wide = letters.grown(halo);
  const QString text = lines.join(QString());
  if (!mIsSnug || font.underline() ||
      std::ranges::any_of(text, [](QChar letter) { return letter.unicode() > kLastPlainLetter; }))
    return wide;
  const QFontMetricsF &metrics = mMetrics[font]->own;
  // Smoothing and hinting move a letter's edge.
  constexpr double kBlur = 1;
  const double above =
      std::clamp(metrics.ascent() + metrics.tightBoundingRect(lines.front()).top() - kBlur, 0.0, halo);
  const double below =
      std::clamp(metrics.descent() - metrics.tightBoundingRect(lines.back()).bottom() - kBlur, 0.0, halo);
  return {.left = wide.left,
          .bottom = wide.bottom + below,
          .width = wide.width,
          .height = wide.height - above - below};
}

Box InkMeter::measure(const TypesetLabel &label, const QgsTextFormat &format, const QStringList &lines,
                      const QString &look) {
  const Spot spot{label.isSetByHand() ? Spot::kSetByHand : Spot::kOver};
  const auto [centre, size] = label.layoutAt(spot);
  const QgsTextBufferSettings halo = format.buffer();
  const std::optional<double> spread =
      spreadOf(halo.enabled() ? halo.paintEffect() : nullptr, label.context());
  const Box plain = withHalo(lettersOf(label, size, lines),
                             haloOf(format, label.context()) + spread.value_or(0), label.font(), lines)
                        .hull(withBalloon(Box::around({}, {size.width(), size.height()}), label))
                        .turnedAbout({}, label.angle());
  const QgsTextBackgroundSettings shape = format.background();
  const bool shadesShape = shape.enabled() && shape.type() != QgsTextBackgroundSettings::ShapeMarkerSymbol &&
                           (format.shadow().shadowPlacement() == QgsTextShadowSettings::ShadowLowest ||
                            format.shadow().shadowPlacement() == QgsTextShadowSettings::ShadowShape);
  const bool followsLetters = format.allowHtmlFormatting() || int(format.orientation()) != 0 ||
                              (format.shadow().enabled() && !shadesShape) ||
                              (halo.enabled() && halo.joinStyle() == Qt::MiterJoin) || !spread;
  if (!followsLetters && !shape.enabled())
    return plain;

  // Only drawing tells the rest. A background is the same for texts of one size, and a rectangle grows with
  // them.
  const bool growsWithText =
      !followsLetters && label.angle() == 0 && shape.type() == QgsTextBackgroundSettings::ShapeRectangle &&
      shape.sizeType() == QgsTextBackgroundSettings::SizeBuffer && shape.rotation() == 0 &&
      (!format.shadow().enabled() || format.shadow().scale() == 100);
  const QString key = QStringList{look,
                                  followsLetters ? label.text() : QString(),
                                  label.font().key(),
                                  QString::number(growsWithText ? 0 : std::ceil(size.width())),
                                  QString::number(size.height()),
                                  QString::number(label.angle())}
                          .join('\n');
  auto drawn = mDrawn.find(key);
  if (drawn == mDrawn.end()) {
    if (mDrawn.size() > kMostCachedDrawings)
      mDrawn.clear();
    // The sprite's clear rim makes up for the rounded width, and for where between pixels the label will lie.
    const QRectF area = spriteOf(label, spot, TypesetLabel::Part::Label, 1).area;
    const Box drawnInk{.left = area.left() - centre.x,
                       .bottom = -area.bottom() - centre.y,
                       .width = area.width(),
                       .height = area.height()};
    drawn = mDrawn.insert(key, {area.isEmpty() ? plain : drawnInk, size.width()});
  }
  const auto &[ink, width] = *drawn;
  return plain.hull(growsWithText ? Box::around(ink.centre(), {ink.width + size.width() - width, ink.height})
                                  : ink);
}

} // namespace tl
