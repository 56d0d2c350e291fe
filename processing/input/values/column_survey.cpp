#include "processing/input/values/column_survey.h"

#include "processing/input/values/values.h"
#include "processing/input/values/written_time.h"

#include <QRegularExpression>

namespace tl {

std::optional<QString> zoneIn(const QVariant &cell) {
  static const QRegularExpression kOffset(R"(^(?:utc|gmt|z)? ?(?:([-+]?)(\d\d?)(?::?(\d\d)|[.,](\d+))?)?$)");
  const QRegularExpressionMatch match = kOffset.match(cell.toString().trimmed().toLower());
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
  std::vector<double> order;
  int values = 0;
  int digitDates = 0;
  for (const QgsFeature &row : sample) {
    const QVariant cell = row.attribute(index);
    if (isBlank(cell))
      continue;
    ++values;
    const QString text = idOf(cell);
    example = example.isEmpty() ? text : example;
    holdsZones = holdsZones && zoneIn(cell);
    holdsMonthNames = holdsMonthNames && monthNamed(text) > 0;
    hasZones = hasZones || cell.userType() == QMetaType::QDateTime || text.contains(kZoned);
    const WrittenTime time = WrittenTime::of(cell);
    if (time.form == Form::Number) {
      seeNumber(text, time.number);
      digitDates +=
          WrittenTime::ofDigits(time.number).form == Form::Date && time.number < 2.2e7 && time.number > 1.6e7
              ? 1
              : 0;
    }
    ++counts[time.form == Form::Unreadable  ? Holds::Other
             : time.form == Form::Number    ? Holds::Numbers
             : time.form == Form::TimeOfDay ? Holds::TimesOfDay
             : time.seconds == 0            ? Holds::Days
                                            : Holds::Instants];
    if (time.form != Form::Unreadable)
      order.push_back(time.number + time.seconds +
                      86'400.0 * (400 * time.year + 31 * time.first + time.second));
  }
  holdsZones = holdsZones && values > 0;
  holdsMonthNames = holdsMonthNames && values > 0;
  // Some instants fall on midnight.
  counts[Holds::Instants] += counts[Holds::Instants] > 0 ? std::exchange(counts[Holds::Days], 0) : 0;
  const auto [commonest, count] =
      *std::ranges::max_element(counts, {}, [](const auto &entry) { return entry.second; });
  holds = values == 0 ? Holds::Nothing : 3 * count < 2 * values ? Holds::Other : commonest;
  const bool areSpreadsheetDays =
      least > 25'569 && most < 60'000 && says(Word::Date) && !header.without({Word::Utc}).says(Word::Time) &&
      std::ranges::all_of(order, [](double own) { return own == std::floor(own); });
  holds = holds == Holds::Numbers && (digitDates == count || areSpreadsheetDays) ? Holds::Days : holds;
  std::array<int, 2> steps{};
  int skips = 0;
  for (std::size_t i = 1; i < order.size(); ++i) {
    steps[order[i] > order[i - 1] ? 0 : 1] += order[i] != order[i - 1] ? 1 : 0;
    skips += order[i] - order[i - 1] > 40 && order[i] - order[i - 1] <= 55 ? 1 : 0;
  }
  runsOneWay = std::max(steps[0], steps[1]) > 8 * std::min(steps[0], steps[1]);
  skipsLikeClock = skips > 1 && 3 * skips < steps[0] && least >= 10'000;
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
  const double unit = std::pow(1000, std::floor(std::log(std::max(1.0, most / 5e8)) / std::log(1000)));
  return holds == Holds::Numbers && least / unit > 6e8 && most / unit < 4.2e9;
}

} // namespace tl
