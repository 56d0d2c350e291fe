#include "processing/input/values/written_angle.h"

#include "processing/input/values/numbers.h"

#include <QRegularExpression>
#include <QStringList>

#include <cmath>

namespace tl {
namespace {

/// In 56d12m30s the last letter stands for seconds, and not for south. This replaces such a letter with the
/// sign for seconds. The result is empty if the letter could mean either.
QString withSecondsMarked(QString text) {
  static const QRegularExpression kSure(R"((\d ?m ?[\d.,]+ ?)s|(\d ?M ?[\d.,]+ ?)S(?= ?[NSEW]))");
  static const QRegularExpression kEither(R"(^[^NSEW]*\d ?M ?[\d.,]+ ?S$)");
  return text.contains(kEither) ? QString() : text.replace(kSure, "\\1\\2\"");
}

std::optional<WrittenAngle> plainAngle(const QString &text) {
  const std::optional<double> number = parseDecimal(text);
  if (!number)
    return std::nullopt;
  const auto digits = std::find_if(text.begin(), text.end(), [](QChar letter) { return letter.isDigit(); });
  const auto end = std::find_if(digits, text.end(), [](QChar letter) { return !letter.isDigit(); });
  return WrittenAngle{.size = std::abs(*number),
                      .hasMinus = std::signbit(*number),
                      .wholeDigits = std::max(1, int(end - digits))};
}

} // namespace

Hemisphere Hemisphere::of(const QString &text) {
  const QString word = text.trimmed().toLower();
  if (word == "n" || word == "north")
    return {.axis = Axis::Latitude, .sign = 1};
  if (word == "s" || word == "south")
    return {.axis = Axis::Latitude, .sign = -1};
  if (word == "e" || word == "east")
    return {.axis = Axis::Longitude, .sign = 1};
  if (word == "w" || word == "west")
    return {.axis = Axis::Longitude, .sign = -1};
  return {};
}

std::optional<WrittenAngle> WrittenAngle::of(const QString &text) {
  if (const std::optional<WrittenAngle> plain = plainAngle(text))
    return plain;
  // The groups are a hemisphere (1), a sign (2), degrees (3), minutes (4), seconds (5) and a hemisphere (6).
  // A degree sign that was saved in one encoding and read in another still counts.
  static const QRegularExpression kAngle(
      QString(R"(^%1 ?([-+\x{2212}\x{2013}])? ?%2)"
              R"((?: ?(?:\x{e2}?[\x{b0}\x{ba}\x{2da}\x{fffd}]|d(?:eg(?:rees?)?)?|[-: ]) ?(?:%2)"
              R"((?: ?(?:['\x{2032}\x{2019}\x{b4}]|m(?:in)?|[-: ]) ?(?:%2)"
              R"( ?(?:["\x{2033}\x{201d}]|['\x{2032}\x{2019}]{2}|sec)?)?)?)?)? ?%1$)")
          .arg("(north|south|east|west|[nsew])?", R"((\d+(?:[.,]\d+)?))"));
  static const QRegularExpression kDashed(R"(\d ?-)");
  const QRegularExpressionMatch match = kAngle.match(withSecondsMarked(text.simplified()).toLower());
  const QString letter = match.captured(1) + match.captured(6);
  const Hemisphere hemisphere = Hemisphere::of(letter);
  if (!match.hasMatch() ||
      (hemisphere.axis == Axis::Unknown && (!letter.isEmpty() || text.contains(kDashed))))
    return std::nullopt;
  WrittenAngle angle{.hasMinus = match.capturedLength(2) > 0 && match.captured(2) != "+",
                     .hemisphere = hemisphere};
  for (int part = 0; part < 3 && match.capturedLength(3 + part) > 0; ++part) {
    const std::optional<WrittenAngle> own = plainAngle(match.captured(3 + part));
    const bool isLast = part == 2 || match.capturedLength(4 + part) == 0;
    // Seconds that were rounded up may be 60.
    if (!own || (part > 0 && own->size > 60) || (!isLast && own->size != std::floor(own->size)))
      return std::nullopt;
    angle.size += own->size / std::pow(60, part);
    angle.wholeDigits = part == 0 ? own->wholeDigits : 0;
  }
  return angle;
}

std::optional<WrittenPair> WrittenPair::of(const QString &text) {
  static const QRegularExpression kWrapped(
      R"(^(?:(geo:)|(?:srid=4326;)?(point) ?z? ?)?[(\[]? ?(.*?) ?[)\]/]?$)",
      QRegularExpression::CaseInsensitiveOption);
  static const QRegularExpression kHeight(R"(^(-?\d+\.\d+([, ]) ?-?\d+\.\d+)\2 ?-?[\d.]+$)");
  // The surest separators are tried first. The last is the empty place between the two angles of ISO 6709, or
  // of 48.1N11.5E.
  static const std::array kSeparators{QRegularExpression("[;/|]"), QRegularExpression(","),
                                      QRegularExpression(" "),
                                      QRegularExpression(R"((?<=\d)(?=[-+EW])|(?<=[NS])(?=\d))")};
  const QRegularExpressionMatch wrapped = kWrapped.match(text.simplified());
  const QString inner = wrapped.captured(3).replace(kHeight, "\\1");
  // A geo: address has the latitude first, and a WKT point the longitude.
  Axis firstOfWrapper = Axis::Unknown;
  if (wrapped.capturedLength(1) > 0)
    firstOfWrapper = Axis::Latitude;
  else if (wrapped.capturedLength(2) > 0)
    firstOfWrapper = Axis::Longitude;
  for (const QRegularExpression &separator : kSeparators) {
    std::vector<WrittenPair> readings;
    for (auto cuts = separator.globalMatch(inner); cuts.hasNext();) {
      const QRegularExpressionMatch cut = cuts.next();
      const std::optional<WrittenAngle> first = WrittenAngle::of(inner.left(cut.capturedStart()));
      const std::optional<WrittenAngle> second = WrittenAngle::of(inner.mid(cut.capturedEnd()));
      if (first && second && (first->wholeDigits == 0) == (second->wholeDigits == 0) &&
          (first->hemisphere.axis == Axis::Unknown) == (second->hemisphere.axis == Axis::Unknown))
        readings.push_back(
            {.angles = {*first, *second},
             .first = firstOfWrapper == Axis::Unknown ? first->hemisphere.axis : firstOfWrapper});
    }
    if (!readings.empty())
      return readings.size() == 1 ? std::optional(readings.front()) : std::nullopt;
  }
  return std::nullopt;
}

} // namespace tl
