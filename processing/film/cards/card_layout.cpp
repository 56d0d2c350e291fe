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
/// A caption is wrapped to the width of its picture, but to no shorter lines than this.
constexpr double kShortestLineUnderPicture = 9;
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

Point sizeOfLines(const QStringList &lines, const QFont &font) {
  const QFontMetricsF metrics(font);
  Point size{0, double(lines.size()) * metrics.height()};
  for (const QString &line : lines)
    size.x = std::max(size.x, metrics.horizontalAdvance(line));
  return size;
}

/// Returns the size at which a card draws a picture above a caption of this width.
Point drawnSizeOf(QSize picture, double widthOfCaption, const CardMeasures &measures) {
  const double em = measures.font.pixelSize();
  const double aspect = double(picture.width()) / picture.height();
  const double width =
      std::min({std::max(widthOfCaption, kLeastPictureWidth * em), kMostPictureHeight * em * aspect,
                measures.largestWidth - 2 * measures.margin});
  return Point{1, 1 / aspect} * std::max(1.0, std::floor(width));
}

} // namespace

CardLayout layOutCard(const QString &caption, QSize picture, const CardMeasures &measures) {
  const QFont &font = measures.font;
  const double em = font.pixelSize();
  const double margin = measures.margin;
  const auto linesOfUpTo = [&](double pixels) {
    return evenlyWrapped(caption, font, std::min(pixels, measures.largestWidth - 2 * margin));
  };
  QStringList lines = linesOfUpTo(kLongestLine * em);
  if (lines.size() > kMostShortLines)
    lines = linesOfUpTo(kLongestLineOfLongCaption * em);
  Point drawn;
  if (!picture.isEmpty()) {
    drawn = drawnSizeOf(picture, sizeOfLines(lines, font).x, measures);
    const QStringList under = linesOfUpTo(std::max(drawn.x + 1, kShortestLineUnderPicture * em));
    lines = under.size() <= kMostShortLines ? under : lines;
  }
  // QGIS draws no label without a text, so a picture alone lies over a space.
  if (caption.isEmpty())
    lines = QStringList{" "};
  const Point text = sizeOfLines(lines, font);
  CardLayout layout{
      .fontSize = font.pixelSize(), .lines = lines.join('\n'), .pictureWidth = drawn.x, .size = {}};
  double above = margin;
  double below = margin;
  if (caption.isEmpty()) {
    above += std::max(0.0, drawn.y - text.y) / 2;
    below = above;
  } else if (!picture.isEmpty()) {
    const double gap = margin / 2;
    layout.pictureRise = text.y / 2 + gap + drawn.y / 2;
    above += gap + drawn.y;
    below = gap;
  }
  const double beside = margin + std::max(0.0, drawn.x - text.x) / 2;
  layout.margins = {beside, above, beside, below};
  layout.size = text + Point{2 * beside, above + below};
  return layout;
}

} // namespace tl
