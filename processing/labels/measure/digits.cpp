#include "processing/labels/measure/digits.h"

#include <QFontMetricsF>

namespace tl {
namespace {

/// Calls `visit` with the position of each digit that a viewer reads.
void forEachDigit(const QString &text, Markup markup, const auto &visit) {
  const bool isHtml = markup == Markup::Html;
  for (int position = 0; position < text.size(); ++position) {
    const QChar letter = text[position];
    if (letter >= '0' && letter <= '9')
      visit(position);
    else if (isHtml && letter == '<')
      position = std::max(position, int(text.indexOf('>', position)));
    else if (isHtml && letter == '&' && text.mid(position + 1, 1) == "#")
      position = std::max(position, int(text.indexOf(';', position)));
  }
}

} // namespace

QString withZeros(QString text, Markup markup) {
  forEachDigit(text, markup, [&](int position) { text[position] = '0'; });
  return text;
}

QString digitsOf(const QString &text, Markup markup) {
  QString digits;
  forEachDigit(text, markup, [&](int position) { digits += text[position]; });
  return digits;
}

QString withDigits(QString text, Markup markup, const QString &digits) {
  int used = 0;
  forEachDigit(text, markup, [&](int position) {
    if (used < digits.size())
      text[position] = digits[used++];
  });
  return text;
}

DigitWidths::DigitWidths(QFont font) {
  // At this pixel size, no width is rounded enough to hide that two digits differ.
  constexpr int kEnlargedPixels = 400;
  font.setPixelSize(kEnlargedPixels);
  const QFontMetricsF metrics(font);
  for (int first = 0; first < kDigits; ++first) {
    mOfFirst[first] = metrics.horizontalAdvance(QString::number(first));
    for (int next = 0; next < kDigits; ++next)
      mOfNext[first][next] =
          metrics.horizontalAdvance(QString::number(first) + QString::number(next)) - mOfFirst[first];
  }
}

void DigitWidths::addWidthsIn(const QString &text, Markup markup, std::vector<double> &widths) const {
  int endOfNumber = -1;
  forEachDigit(text, markup, [&](int position) {
    const int digit = text[position].digitValue();
    if (position == endOfNumber)
      widths.back() += mOfNext[text[position - 1].digitValue()][digit];
    else
      widths.push_back(mOfFirst[digit]);
    endOfNumber = position + 1;
  });
}

} // namespace tl
