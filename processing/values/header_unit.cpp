#include "processing/values/header_unit.h"

#include "processing/qgis/messages.h"
#include "processing/values/written_time.h"

#include <QRegularExpression>

namespace tl {

QString wordsOf(const QString &header) {
  static const QRegularExpression kBetween(R"((?<=\p{Ll})(?=\p{Lu})|[^\p{L}\d]+)");
  return QString(header).replace(kBetween, " ").simplified().toLower();
}

std::optional<HeaderUnit> HeaderUnit::in(const QString &header) {
  static const QRegularExpression kSince(R"(since[ _]+(\d{4}-[^)\]]*))",
                                         QRegularExpression::CaseInsensitiveOption);
  // Such as hh:mm:ss, which are no units.
  static const QRegularExpression kFormat(R"(hh?\W?mm|mm?\W?ss)", QRegularExpression::CaseInsensitiveOption);
  const std::initializer_list<std::tuple<const char *, double, QString>> units{
      {"ms|msecs?|milli ?(s|secs?|seconds?)", 1e-3, Text::tr("milliseconds")},
      {"[uµμ]s|usecs?|micro ?(s|secs?|seconds?)", 1e-6, Text::tr("microseconds")},
      {"ns|nsecs?|nano ?(s|secs?|seconds?)", 1e-9, Text::tr("nanoseconds")},
      {"s|secs?|seconds?", 1, Text::tr("seconds")},
      {"mins?|minutes?", 60, Text::tr("minutes")},
      {"h|hrs?|hours?", 3600, Text::tr("hours")},
      {"d|days", 86'400, Text::tr("days")}};
  for (const auto &[words, seconds, name] : units) {
    if (header.contains(kFormat) ||
        !wordsOf(header).contains(QRegularExpression(QString("(^| )(%1)( |$)").arg(words))))
      continue;
    const WrittenTime origin = WrittenTime::of(kSince.match(header).captured(1));
    return HeaderUnit{seconds, name,
                      origin.form == WrittenTime::Form::Date
                          ? std::optional(unixSecondsOf(origin.date()) + origin.seconds)
                          : std::nullopt};
  }
  return std::nullopt;
}

} // namespace tl
