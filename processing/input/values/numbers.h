#pragma once

#include <QVariant>

#include <optional>

/// This is the one parser of the numbers that people write.
namespace tl {

enum class DecimalMark { Unknown, Point, Comma };

/// Reads a finite number, or text such as "-1.5e3", "1,5", "1 234,5" or "1,234.5". Where the mark is unknown,
/// the text must show it: "1.234" counts as a decimal, and "1,234" could be either and gives nothing.
std::optional<double> parseNumber(const QVariant &value, DecimalMark mark = DecimalMark::Unknown);

/// Reads a number that never has thousands, such as the seconds of a time. A point or a comma is its decimal
/// mark.
std::optional<double> parseDecimal(const QString &text);

/// Returns the mark that a text must have been written with to be a number. It is `Unknown` if both would do,
/// or neither.
DecimalMark decimalMarkOf(const QString &text);

} // namespace tl
