#include "processing/input/values/column_survey.h"

#include "processing/input/values/values.h"
#include "processing/input/values/written_time.h"

#include <QRegularExpression>

namespace tl {

namespace {

ColumnSurvey::Holds kindOfTime(const WrittenTime &time) {
  using Holds = ColumnSurvey::Holds;
  switch (time.form) {
  case WrittenTime::Form::Unreadable:
    return Holds::Other;
  case WrittenTime::Form::Number:
    return Holds::Numbers;
  case WrittenTime::Form::TimeOfDay:
    return Holds::TimesOfDay;
  default:
    return time.seconds == 0 ? Holds::Days : Holds::Instants;
  }
}

/// Returns whether a number is a date like 20231229, in the years from 1600 to 2199.
bool isDateInDigits(double number) {
  return WrittenTime::ofDigits(number).form == WrittenTime::Form::Date && number > 1.6e7 && number < 2.2e7;
}

} // namespace

std::optional<QString> zoneIn(const QVariant &cell) {
  static const QRegularExpression kOffset(R"(^(?:utc|gmt|z)? ?(?:([-+]?)(\d\d?)(?::?(\d\d)|[.,](\d+))?)?$)");
  const QRegularExpressionMatch match = kOffset.match(cell.toString().trimmed().toLower());
  // No zone lies over 14 hours from UTC, and each lies on a quarter of an hour.
  if (!match.hasMatch() || match.captured(2).toInt() > 14 || match.captured(3).toInt() % 15 != 0)
    return std::nullopt;
  return (match.captured(1) == "-" ? "-" : "+") +
         QString::asprintf("%02d:%02d", match.captured(2).toInt(),
                           match.captured(3).toInt() +
                               qRound(60 * parseDecimal("0." + match.captured(4)).value_or(0)));
}

ColumnSurvey::ColumnSurvey(const QgsField &field, int number, const QgsFeatureList &sample)
    : index(number), header(field.alias().startsWith(field.name()) ? field.alias() : field.name()) {
  using Form = WrittenTime::Form;
  static const QRegularExpression kZoned(R"(:\d\d[\d.,]* ?([ap]m)? ?(z|utc|gmt|[-+]\d[\d:]*)+$)",
                                         QRegularExpression::CaseInsensitiveOption);
  std::map<Holds, int> counts;
  // Each readable value gets a number here that rises with its time, though not evenly.
  std::vector<double> order;
  int values = 0;
  int digitDates = 0;
  for (const QgsFeature &row : sample) {
    const QVariant cell = row.attribute(index);
    if (isBlank(cell))
      continue;
    ++values;
    const QString text = idOf(cell);
    if (example.isEmpty())
      example = text;
    holdsZones = holdsZones && zoneIn(cell);
    holdsMonthNames = holdsMonthNames && monthNamed(text) > 0;
    hasZones = hasZones || cell.userType() == QMetaType::QDateTime || text.contains(kZoned);
    const WrittenTime time = WrittenTime::of(cell);
    if (time.form == Form::Number) {
      seeNumber(text, time.number);
      if (isDateInDigits(time.number))
        ++digitDates;
    }
    ++counts[kindOfTime(time)];
    if (time.form != Form::Unreadable)
      order.push_back(time.number + time.seconds +
                      86'400.0 * (400 * time.year + 31 * time.first + time.second));
  }
  holdsZones = holdsZones && values > 0;
  holdsMonthNames = holdsMonthNames && values > 0;
  // Among instants, a value that looks like a whole day is an instant that falls on midnight.
  if (counts[Holds::Instants] > 0)
    counts[Holds::Instants] += std::exchange(counts[Holds::Days], 0);
  const auto [commonest, count] =
      *std::ranges::max_element(counts, {}, [](const auto &entry) { return entry.second; });
  if (values == 0)
    holds = Holds::Nothing;
  else
    holds = 3 * count < 2 * values ? Holds::Other : commonest;
  // A spreadsheet gives these numbers to the days from 1970 to 2064.
  const bool areSpreadsheetDays =
      least > 25'569 && most < 60'000 && says(Word::Date) && !header.without({Word::Utc}).says(Word::Time) &&
      std::ranges::all_of(order, [](double own) { return own == std::floor(own); });
  if (holds == Holds::Numbers && (digitDates == count || areSpreadsheetDays))
    holds = Holds::Days;

  int rises = 0;
  int falls = 0;
  int skips = 0;
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (order[i] > order[i - 1])
      ++rises;
    else if (order[i] != order[i - 1])
      ++falls;
    // As hhmmss, a step of up to 15 seconds into the next minute looks 40 longer than it is.
    const double step = order[i] - order[i - 1];
    if (step > 40 && step <= 55)
      ++skips;
  }
  runsOneWay = std::max(rises, falls) > 8 * std::min(rises, falls);
  skipsLikeClock = skips > 1 && 3 * skips < rises && least >= 10'000;
}

void ColumnSurvey::seeNumber(const QString &text, double number) {
  mNumbers.push_back(number);
  least = std::min(least, number);
  most = std::max(most, number);
  const auto digits =
      int(std::ranges::find_if(text, [](QChar letter) { return !letter.isDigit(); }) - text.begin());
  widest = std::max(widest, digits);
  hasLeadingZero = hasLeadingZero || (digits == 6 && text.startsWith('0'));
  const bool fits = number >= 0 && std::fmod(number, 100) < 60;
  fitsFour = fitsFour && fits && number <= 2400 && digits <= 4 && number == std::floor(number);
  fitsSix = fitsSix && fits && number <= 240'000 && std::fmod(number, 10'000) < 6000;
}

bool ColumnSurvey::liesMostlyIn(double low, double high) const {
  const auto isInside = [&](double number) { return number >= low && number <= high; };
  return 3 * std::ranges::count_if(mNumbers, isInside) >= 2 * std::ssize(mNumbers);
}

bool ColumnSurvey::isUnixTime() const {
  // This is 1 for seconds, 1000 for milliseconds, and so on.
  const double unit = std::pow(1000, std::floor(std::log(std::max(1.0, most / 5e8)) / std::log(1000)));
  return holds == Holds::Numbers && least / unit > 6e8 && most / unit < 4.2e9;
}

} // namespace tl
