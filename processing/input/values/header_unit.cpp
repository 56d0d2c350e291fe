#include "processing/input/values/header_unit.h"

#include "processing/input/values/written_time.h"
#include "processing/qgis/messages.h"

#include <QRegularExpression>

namespace tl {
namespace {

std::optional<double> originIn(const Header &header) {
  static const QRegularExpression kSince(R"(since[ _]+(\d{4}-[^)\]]*))",
                                         QRegularExpression::CaseInsensitiveOption);
  const WrittenTime origin = WrittenTime::of(kSince.match(header.text()).captured(1));
  if (origin.form != WrittenTime::Form::Date)
    return std::nullopt;
  return unixSecondsOf(origin.date()) + origin.seconds;
}

} // namespace

std::optional<HeaderUnit> HeaderUnit::in(const Header &header) {
  if (header.says(Word::ClockFormat))
    return std::nullopt;
  const std::initializer_list<std::tuple<Word, double, QString>> units{
      {Word::Milliseconds, 1e-3, Text::tr("milliseconds")},
      {Word::Microseconds, 1e-6, Text::tr("microseconds")},
      {Word::Nanoseconds, 1e-9, Text::tr("nanoseconds")},
      {Word::Seconds, 1, Text::tr("seconds")},
      {Word::Minutes, 60, Text::tr("minutes")},
      {Word::Hours, 3600, Text::tr("hours")},
      {Word::Days, 86'400, Text::tr("days")}};
  for (const auto &[word, seconds, name] : units) {
    const int index = header.indexOf(word);
    if (index < 0)
      continue;
    const bool isSure = header.without({Word::DoubtfulUnit}).says(word) || header.remark().says(word) ||
                        header.indexOf(Word::Since) == index + 1;
    // A short word counts only where a unit would stand, and not after the name of a larger one.
    const bool mayBeUnit = header.name().without({Word::Utc}).endsWith(word) && !header.says(Word::Year) &&
                           (!header.says(Word::Date) || header.says(Word::Time));
    if (isSure || mayBeUnit)
      return HeaderUnit{.seconds = seconds, .name = name, .origin = originIn(header), .isDoubtful = !isSure};
  }
  return std::nullopt;
}

} // namespace tl
