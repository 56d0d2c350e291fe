#pragma once

#include <QFont>

#include <array>
#include <vector>

/// The texts of a thing's rows mostly differ in their numbers alone. What is declared here compares such
/// texts without setting them.
namespace tl {

/// The digits in the tags and entities of HTML are no part of what a viewer reads.
enum class Markup { None, Html };

/// Returns a text in which each digit is a zero.
QString withZeros(QString text, Markup markup);
/// Returns the digits of a text.
QString digitsOf(const QString &text, Markup markup);
/// Returns a text whose digits are replaced, one by one, by the given ones.
QString withDigits(QString text, Markup markup, const QString &digits);

/// Knows how wide the numbers are in one font.
class DigitWidths {
public:
  explicit DigitWidths(QFont font);

  /// Appends the width of each number in a text, in a unit that is the same for all texts.
  void addWidthsIn(const QString &text, Markup markup, std::vector<double> &widths) const;

private:
  static constexpr int kDigits = 10;
  std::array<double, kDigits> mOfFirst = {};
  /// This tells by how much a number grows with a further digit, after the digit before it. Fonts kern these.
  std::array<std::array<double, kDigits>, kDigits> mOfNext = {};
};

} // namespace tl
