#include "processing/film/cards/card_layout.h"

#include <QFontMetricsF>
#include <QTextLayout>

namespace tl {
namespace {

// These lengths are multiples of the font's size.
/// A line of this length has about 40 letters, as a subtitle's has.
constexpr double kLongestLine = 21;
/// A caption that has too many lines of that length gets longer ones, up to this length.
constexpr double kLongestLineOfLongCaption = 36;
constexpr double kLeastPictureWidth = 14;
constexpr double kMostPictureHeight = 11;
constexpr int kMostShortLines = 6;

QStringList wrapped(const QString &text, const QFont &font, double width) {
  QStringList lines;
  for (const QString &paragraph : text.split('\n')) {
    QTextLayout layout(paragraph.simplified(), font);
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(option);
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
      line.setLineWidth(width);
      lines << layout.text().mid(line.textStart(), line.textLength()).trimmed();
    }
    layout.endLayout();
  }
  return lines;
}

/// Wraps a text as narrowly as its number of lines allows, so that the last is not left with one word.
QStringList evenlyWrapped(const QString &text, const QFont &font, double width) {
  QStringList lines = wrapped(text, font, width);
  const auto wordsIn = [](const QStringList &all) { return all.join(' ').count(' '); };
  for (int narrower = int(width); narrower > width / 2; narrower -= font.pixelSize() / 2) {
    QStringList other = wrapped(text, font, narrower);
    // More words than before mean that one was cut in two.
    if (other.size() > lines.size() || wordsIn(other) > wordsIn(lines))
      break;
    lines = std::move(other);
  }
  return lines;
}

} // namespace

CardLayout layOutCard(const QString &caption, QSize picture, const CardMeasures &measures) {
  const QFont &font = measures.font;
  const double em = font.pixelSize();
  const auto linesOfUpTo = [&](double ems) {
    return evenlyWrapped(caption, font, std::min(ems * em, measures.largestWidth - 2 * measures.margin));
  };
  QStringList lines = linesOfUpTo(kLongestLine);
  if (lines.size() > kMostShortLines)
    lines = linesOfUpTo(kLongestLineOfLongCaption);
  const QFontMetricsF metrics(font);
  Point plate{0, double(lines.size()) * metrics.height() + 2 * measures.margin};
  for (const QString &line : std::as_const(lines))
    plate.x = std::max(plate.x, metrics.horizontalAdvance(line) + 2 * measures.margin);
  // QGIS draws no label without a text, so a picture alone has a space.
  CardLayout layout{
      .fontSize = font.pixelSize(), .lines = caption.isEmpty() ? " " : lines.join('\n'), .size = plate};
  if (picture.isEmpty())
    return layout;
  const double aspect = double(picture.width()) / picture.height();
  layout.pictureWidth =
      std::max(1.0, std::floor(std::min({std::max(plate.x, kLeastPictureWidth * em),
                                         kMostPictureHeight * em * aspect, measures.largestWidth})));
  const double height = layout.pictureWidth / aspect;
  // A picture alone lies over the empty plate, of which only the pointer then shows.
  layout.pictureRise = caption.isEmpty() ? 0 : std::floor((plate.y + height) / 2) - 1;
  layout.size = {std::max(plate.x, layout.pictureWidth),
                 caption.isEmpty() ? std::max(plate.y, height) : plate.y + height};
  return layout;
}

} // namespace tl
