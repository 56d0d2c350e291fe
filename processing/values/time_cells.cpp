#include "processing/values/time_cells.h"

#include "processing/qgis/messages.h"
#include "processing/qgis/qgis_versions.h"
#include "processing/values/column_survey.h"
#include "processing/values/header_unit.h"
#include "processing/values/values.h"

#include <QRegularExpression>

namespace tl {
namespace {

using Holds = ColumnSurvey::Holds;

constexpr auto kNamedDate = R"(date|datum|fecha|\bdata\b|\bday\b|\bymd\b|yyyy)";
constexpr auto kNamedTime = R"(time(?! ?zone)|zeit|heure|hora|\b(t|ts|hours?|hr|hhmm\w*|utc|gmt|clock)\b)";
constexpr auto kNamedCount =
    R"(time(?! ?zone)|zeit|stamp|epoch|unix|elapsed|date|\b(t|ts|utc|secs?|seconds|millis\w*|ms|when)\b)";
/// Such columns hold lengths of time, other things' times, or what only looks like a time.
constexpr auto kNamedOther =
    R"(duration|pace|\b(lap|eta|ofst|left|remaining|total|travel|delta|diff)\b|sun|offset|zone|)"
    R"(\b(id|fid|seq\w*|index|mmsi|number|no|count\w*|serial|lat|latitud\w*|lon|long|longitud\w*|lng|x|y|pos|position|dist\w*|odo\w*)\b)";

} // namespace

class TimeCells::Finder {
public:
  Finder(const QgsFields &fields, const QgsFeatureList &sample) : mSample(sample) {
    for (int index = 0; index < fields.count(); ++index)
      mColumns.emplace_back(fields.at(index), index, sample);
  }

  TimeCells best() const {
    std::vector<TimeCells> candidates{inParts()};
    for (const ColumnSurvey &column : mColumns) {
      if (mayBeTimes(column))
        candidates.push_back(around(column, true, true));
    }
    std::erase_if(candidates, std::mem_fn(&TimeCells::isEmpty));
    return candidates.empty()
               ? TimeCells()
               : std::ranges::max(candidates, {}, [&](const TimeCells &cells) { return rankOf(cells); });
  }

  /// With `isFree`, a partner needs no name that says what it is.
  TimeCells around(const ColumnSurvey &column, bool joinsDate, bool isFree) const {
    TimeCells cells;
    if (column.holds == Holds::Days || column.holds == Holds::Instants) {
      cells.mDate = {column.index};
      if (column.holds == Holds::Days && joinsDate && !addHours(cells))
        addTimeOfDay(cells, nearestTo(column, [&](const ColumnSurvey &other) {
                       return hoursOf(other, true) && !other.isNamed(kNamedOther) &&
                              (other.isNamed(kNamedTime) || (isFree && other.holds == Holds::TimesOfDay));
                     }));
      return finished(cells);
    }
    const ColumnSurvey *date = nearestTo(column, [&](const ColumnSurvey &other) {
      return other.holds == Holds::Days &&
             (isFree || (other.isNamed(kNamedDate) && column.isNamed(kNamedTime)));
    });
    cells.mDate = date ? std::vector{date->index} : datePartsIn();
    if (!addTimeOfDay(cells, &column))
      cells.mDate = {column.index};
    const ColumnSurvey *unread = nearestTo(column, [](const ColumnSurvey &other) {
      return other.isNamed(kNamedDate) && (other.holds == Holds::Other || other.holds == Holds::Numbers);
    });
    if (cells.mDate.empty() && unread)
      cells.mDoubt =
          Text::tr("“%1” has “%2”, which is no date that can be read one way only. So the times of “%3” "
                   "have no date, and whole days between them are lost. Write dates like 2024-05-01.")
              .arg(unread->header, unread->example, column.header);
    return finished(cells);
  }

  const ColumnSurvey &operator[](int index) const { return mColumns[index]; }

private:
  static bool hasUsualName(const ColumnSurvey &column) {
    return column.isNamed("^(time|timestamp|datetime|date time|base ?date ?time|when|date)$");
  }

  bool mayBeTimes(const ColumnSurvey &column) const {
    const bool isNamed = column.isNamed(kNamedCount) && !column.isNamed(kNamedOther);
    if (column.holds == Holds::Nothing || column.holds == Holds::Other)
      return hasUsualName(column) || (isNamed && column.isNamed("time|date"));
    if (column.holds == Holds::Numbers)
      return hasUsualName(column) ||
             (column.isUnixTime() && !column.isNamed(kNamedOther) && (isNamed || column.runsOneWay)) ||
             (isNamed && (column.runsOneWay || hoursOf(column, false)));
    return isNamed ||
           (!column.isNamed(kNamedOther) && (column.runsOneWay || column.holds != Holds::Instants));
  }

  /// Times that change come first, then the more complete, and then those with the better name.
  std::tuple<bool, int, int> rankOf(const TimeCells &cells) const {
    const ColumnSurvey &main = mColumns[cells.mTime.empty() ? cells.mDate.front() : cells.mTime.front()];
    const bool isWhole = (!cells.mDate.empty() && !cells.mTime.empty()) || main.holds == Holds::Instants ||
                         (main.isUnixTime() && main.isNamed(kNamedCount));
    const int completeness = isWhole                                                      ? 3
                             : main.holds == Holds::Nothing || main.holds == Holds::Other ? 0
                             : main.holds == Holds::Days || cells.mDate.size() == 3       ? 1
                                                                                          : 2;
    const bool changes = completeness > 0 && std::ranges::any_of(mSample, [&](const QgsFeature &row) {
                           return !isBlank(cells.of(row)) && cells.of(row) != cells.of(mSample.front());
                         });
    const int name = main.isNamed("upload|creat|modif|updat|server|receiv|insert|import|local|lcl") ? -1
                     : main.isNamed(R"(\b(utc|gmt|zulu)\b)") && main.holds != Holds::Numbers        ? 3
                     : hasUsualName(main)                                                           ? 2
                     : main.isNamed(kNamedCount)                                                    ? 1
                                                                                                    : 0;
    return {changes, completeness, name};
  }

  /// Of those that pass, one whose name shares most words, as start_date does with start_time.
  const ColumnSurvey *nearestTo(const ColumnSurvey &column,
                                const std::function<bool(const ColumnSurvey &)> &passes) const {
    const auto likeness = [&](const ColumnSurvey &other) {
      const QStringList words = other.words.split(' ');
      return std::pair(std::ranges::count_if(column.words.split(' '),
                                             [&](const QString &word) { return words.contains(word); }),
                       -std::abs(other.index - column.index));
    };
    const ColumnSurvey *nearest = nullptr;
    for (const ColumnSurvey &other : mColumns) {
      if (&other != &column && passes(other) && (!nearest || likeness(other) > likeness(*nearest)))
        nearest = &other;
    }
    return nearest;
  }

  /// How a column gives times of day, if it does. Bare numbers need a date beside them, or a clock's zeros.
  static std::optional<std::pair<Hours, double>> hoursOf(const ColumnSurvey &column, bool hasDate) {
    if (column.holds != Holds::Numbers)
      return column.holds == Holds::TimesOfDay ? std::optional(std::pair(Hours::Text, 0.0)) : std::nullopt;
    const std::optional<HeaderUnit> unit = HeaderUnit::in(column.header);
    const bool isSaid = hasDate || column.isNamed("hh ?mm");
    if (column.fitsClock(6) && !unit &&
        (column.hasLeadingZero || (isSaid && column.most > 2400) || column.skipsLikeClock) &&
        column.widest > 4)
      return std::pair(Hours::SixDigits, 0.0);
    if (column.fitsClock(4) && isSaid && (!unit || unit->seconds == 3600) &&
        (column.most >= 100 || column.widest == 4))
      return std::pair(Hours::FourDigits, 0.0);
    // A spreadsheet keeps a time of day as a share of the day.
    const double seconds = unit ? unit->seconds : column.most < 1 && column.most > 0 ? 86'400 : 0;
    if (hasDate && seconds > 0 && column.least >= 0 && column.most * seconds <= 86'400 &&
        !column.isNamed("elapsed"))
      return std::pair(Hours::Counted, seconds);
    return std::nullopt;
  }

  static bool addTimeOfDay(TimeCells &cells, const ColumnSurvey *column) {
    const auto hours = column ? hoursOf(*column, !cells.mDate.empty()) : std::nullopt;
    if (hours) {
      cells.mTime = {column->index};
      std::tie(cells.mHours, cells.mSecondsPerCount) = *hours;
    }
    return hours.has_value();
  }

  /// As many of the named columns of numbers as there are in a row, each after the one before or anywhere.
  std::vector<int> partsNamed(std::initializer_list<const char *> names, int after = -1) const {
    std::vector<int> parts;
    for (const char *name : names) {
      const auto found =
          std::find_if(mColumns.begin() + after + 1, mColumns.end(), [&](const ColumnSurvey &column) {
            return column.holds == Holds::Numbers &&
                   column.isNamed(QString(R"(^(utc |gps )?(%1)( utc)?$)").arg(name));
          });
      if (found == mColumns.end())
        break;
      parts.push_back(found->index);
      // Both months and minutes are called mm.
      after = after < 0 ? after : found->index;
    }
    return parts;
  }
  std::vector<int> datePartsIn() const {
    const std::vector<int> parts = partsNamed({"year|yr|yy|yyyy", "month|mon|mo|mm", "day|dy|dd"});
    return parts.size() == 3 && mColumns[parts[0]].least >= 1000 ? parts : std::vector<int>();
  }
  bool addHours(TimeCells &cells) const {
    std::vector<int> parts = partsNamed({"hour|hr|hh"});
    if (parts.empty() || mColumns[parts[0]].most > 24)
      return false;
    std::ranges::copy(partsNamed({"minute|min|mn|mi|mm", "second|sec|ss"}, parts[0]),
                      std::back_inserter(parts));
    cells.mTime = parts;
    cells.mHours = Hours::Counted;
    return true;
  }
  TimeCells inParts() const {
    TimeCells cells;
    cells.mDate = datePartsIn();
    if (!cells.mDate.empty())
      addHours(cells);
    return finished(cells);
  }

  TimeCells finished(TimeCells cells) const {
    QStringList headers;
    for (const std::vector<int> &columns : {cells.mDate, cells.mTime}) {
      for (const int column : columns)
        headers << mColumns[column].header;
    }
    const ColumnSurvey *main =
        cells.isEmpty() ? nullptr : &mColumns[cells.mTime.empty() ? cells.mDate[0] : cells.mTime[0]];
    if (main && !main->hasZones && (!cells.mTime.empty() || main->holds == Holds::Instants)) {
      static const QRegularExpression kZone(R"((?:utc|gmt) ?([-+]\d\d?(?::?\d\d)?))",
                                            QRegularExpression::CaseInsensitiveOption);
      cells.mZoneOfHeader = kZone.match(main->header).captured(1);
      const ColumnSurvey *zone = nearestTo(*main, [](const ColumnSurvey &other) {
        return other.holdsZones && other.isNamed(R"((utc|gmt) ?(ofst|offset)|\btz\b|time ?zone)");
      });
      if (zone && !main->isNamed(R"(\b(utc|gmt|zulu)\b)")) {
        cells.mZone = zone->index;
        headers << zone->header;
      }
    }
    cells.mHeader = headers.join(", ");
    return cells;
  }

  const QgsFeatureList &mSample;
  std::vector<ColumnSurvey> mColumns;
};

QgsFeatureList TimeCells::sampleOf(const QgsFeatureSource &source) {
  constexpr int kSampledRows = 300;
  QgsFeatureList sample;
  const auto *checked = dynamic_cast<const QgsProcessingFeatureSource *>(&source);
  const QgsFeatureRequest request = QgsFeatureRequest().setLimit(kSampledRows);
  QgsFeatureIterator rows =
      checked ? checked->getFeatures(request, compat::kSkipValidityChecks) : source.getFeatures(request);
  for (QgsFeature row; rows.nextFeature(row);)
    sample << row;
  return sample;
}

TimeCells TimeCells::foundIn(const QgsFields &fields, const QgsFeatureList &sample) {
  return Finder(fields, sample).best();
}

TimeCells TimeCells::around(int column, const QgsFields &fields, const QgsFeatureList &sample,
                            bool joinsDate) {
  const Finder finder(fields, sample);
  return finder.around(finder[column], joinsDate, false);
}

int TimeCells::plainColumn() const {
  const bool isPlain =
      mDate.size() + mTime.size() == 1 && mHours == Hours::Text && mZone < 0 && mZoneOfHeader.isEmpty();
  return !isPlain ? -1 : mDate.empty() ? mTime[0] : mDate[0];
}

QString TimeCells::dateOf(const QgsFeature &row) const {
  if (mDate.size() == 3)
    return QStringList{idOf(row.attribute(mDate[0])), idOf(row.attribute(mDate[1])),
                       idOf(row.attribute(mDate[2]))}
        .join('-');
  const QVariant cell = mDate.empty() ? QVariant() : row.attribute(mDate[0]);
  if (cell.userType() == QMetaType::QDateTime || cell.userType() == QMetaType::QDate)
    return cell.toDateTime().toString(mTime.empty() ? "yyyy-MM-dd HH:mm:ss.zzz" : "yyyy-MM-dd");
  if (const double days = parseNumber(cell).value_or(0); days > 0 && days < 1e5)
    return QDate(1899, 12, 30).addDays(qint64(days)).toString(Qt::ISODate);
  static const QRegularExpression kMidnight(R"([ T](00?:00(:00(\.0+)?)?Z?|12:00(:00)? AM)$)");
  return mTime.empty() ? idOf(cell) : idOf(cell).remove(kMidnight);
}

QString TimeCells::timeOfDayOf(const QgsFeature &row) const {
  const QVariant cell = mTime.empty() ? QVariant() : row.attribute(mTime[0]);
  const std::optional<double> number = mHours == Hours::Text ? std::nullopt : parseNumber(cell);
  if (!number)
    return cell.userType() == QMetaType::QTime ? cell.toTime().toString("HH:mm:ss.zzz") : idOf(cell);
  const double digits = mHours == Hours::FourDigits ? 100 * *number : *number;
  std::array parts{std::floor(digits / 10'000), std::fmod(std::floor(digits / 100), 100),
                   std::fmod(digits, 100)};
  if (mHours == Hours::Counted) {
    double seconds = *number * mSecondsPerCount;
    for (std::size_t part = 1; part < mTime.size(); ++part)
      seconds += parseNumber(row.attribute(mTime[part])).value_or(0) * (part == 1 ? 60 : 1);
    seconds = std::round(1000 * seconds) / 1000;
    parts = {std::floor(seconds / 3600), std::fmod(std::floor(seconds / 60), 60), std::fmod(seconds, 60)};
  }
  return QString::asprintf("%02.0f:%02.0f:", parts[0], parts[1]) +
         QString::number(parts[2], 'f', 3).rightJustified(6, '0');
}

QVariant TimeCells::of(const QgsFeature &row) const {
  if (isEmpty() || plainColumn() >= 0)
    return row.attribute(plainColumn());
  const QString date = dateOf(row);
  const QString time = timeOfDayOf(row);
  if ((!mDate.empty() && isBlank(row.attribute(mDate[0]))) || (!mTime.empty() && time.isEmpty()))
    return {};
  return (date + ' ' + time).trimmed() +
         (mZone < 0 ? mZoneOfHeader : zoneIn(row.attribute(mZone)).value_or(QString()));
}

} // namespace tl
