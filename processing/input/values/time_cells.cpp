#include "processing/input/values/time_cells.h"

#include "processing/input/values/column_survey.h"
#include "processing/input/values/header_unit.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"
#include "processing/qgis/qgis_versions.h"

#include <QRegularExpression>

#include <span>

namespace tl {
namespace {

using Holds = ColumnSurvey::Holds;

/// Returns a header's *family*: the words that tell the parts of one time from those of another, as “start”
/// does in start_year.
QStringList familyOf(const Header &header) {
  return header.name()
      .without({Word::Year, Word::Month, Word::Day, Word::Hour, Word::Minute, Word::Second, Word::Time,
                Word::Date, Word::Utc, Word::Receiver})
      .words();
}

bool isNamedTimeOfDay(const ColumnSurvey &column) {
  return column.says(Word::Time) && !column.says(Word::Zone);
}

} // namespace

/// Surveys all columns of a table, and finds those that together give a time.
class TimeCells::Finder {
public:
  /// Says how a column was picked, which decides how freely other columns are joined to it.
  enum class Choice {
    Guessed, ///< We picked it, so a partner needs only fitting values, and no name that says what it is.
    Named,   ///< The user named it, so a partner must have a fitting name too.
    NamedKeepingDate ///< This is like `Named`, but a column of whole dates gets no time of day.
  };

  Finder(const QgsFields &fields, const QgsFeatureList &sample) : mSample(sample) {
    for (int index = 0; index < fields.count(); ++index)
      mColumns.emplace_back(fields.at(index), index, sample);
  }

  TimeCells best() const {
    std::vector<TimeCells> candidates{inParts({})};
    for (const ColumnSurvey &column : mColumns) {
      if (mayBeTimes(column))
        candidates.push_back(around(column, Choice::Guessed));
    }
    std::erase_if(candidates, std::mem_fn(&TimeCells::isEmpty));
    return candidates.empty()
               ? TimeCells()
               : std::ranges::max(candidates, {}, [&](const TimeCells &cells) { return rankOf(cells); });
  }

  /// Returns the cells of the time that a column is a part of.
  TimeCells around(const ColumnSurvey &column, Choice choice) const {
    const bool isGuessed = choice == Choice::Guessed;
    const bool joinsDate = choice != Choice::NamedKeepingDate;
    const QStringList family = familyOf(column.header);
    if (TimeCells parts = inParts(family); parts.uses(column.index)) {
      parts.mMayLackTimeOfDay = !joinsDate && std::ranges::count(parts.mDate, column.index) > 0;
      return parts;
    }
    if (TimeCells months = inMonths(family); !isGuessed && months.uses(column.index))
      return months;
    if (column.holds != Holds::Days && column.holds != Holds::Instants)
      return aroundTimeOfDay(column, family, isGuessed);
    TimeCells cells;
    cells.mDate = {column.index};
    if (column.holds == Holds::Days && joinsDate && !addHours(cells, family) && !addHours(cells, {})) {
      const auto givesTimeOfDay = [&](const ColumnSurvey &other) {
        return hoursBesideDate(other) && !other.says(Word::NoTime) &&
               (isNamedTimeOfDay(other) || (isGuessed && other.holds == Holds::TimesOfDay));
      };
      addTimeOfDay(cells, nearestTo(column, givesTimeOfDay));
    }
    return finished(cells);
  }

  const ColumnSurvey &operator[](int index) const { return mColumns[index]; }

private:
  /// Says how a column writes times of day.
  struct WrittenHours {
    Hours form = Hours::Text;
    double secondsPerCount = 0; ///< This is the unit of `Hours::Counted`.
  };

  /// Finds a date for a column that has none of its own. If the column turns out to hold no times of day, it
  /// is taken alone as the whole time.
  TimeCells aroundTimeOfDay(const ColumnSurvey &column, const QStringList &family, bool isGuessed) const {
    TimeCells cells;
    const bool isTimeOfDay = column.holds == Holds::TimesOfDay || isNamedTimeOfDay(column);
    const ColumnSurvey *date = nearestTo(column, [&](const ColumnSurvey &other) {
      return other.holds == Holds::Days && (isGuessed || (other.says(Word::LooseDate) && isTimeOfDay));
    });
    if (date)
      cells.mDate = {date->index};
    else if (isTimeOfDay || HeaderUnit::in(column.header))
      cells.mDate = datePartsIn(family).empty() ? datePartsIn({}) : datePartsIn(family);
    const bool isHourOfDate = !cells.mDate.empty() && partNamed(Word::Hour, family, 24) == column.index;
    const bool hasHoursInParts = isHourOfDate && addHours(cells, family);
    if (!hasHoursInParts && !addTimeOfDay(cells, &column))
      cells.mDate = {column.index};
    const ColumnSurvey *unread = nearestTo(column, [](const ColumnSurvey &other) {
      return other.says(Word::LooseDate) && (other.holds == Holds::Other || other.holds == Holds::Numbers);
    });
    if (cells.mDate.empty() && unread)
      cells.mDoubt =
          Text::tr("“%1” has “%2”, which is no date that can be read one way only. So the times of “%3” "
                   "have no date, and whole days between them are lost. Write dates like 2024-05-01.")
              .arg(unread->header.text(), unread->example, column.header.text());
    return finished(cells);
  }

  static bool hasUsualName(const ColumnSurvey &column) { return column.header.isJust(Word::UsualTime); }

  bool mayBeTimes(const ColumnSurvey &column) const {
    const bool isNamed = column.says(Word::CountOfTime) && !column.says(Word::NoTime);
    if (column.holds == Holds::Nothing || column.holds == Holds::Other)
      return hasUsualName(column) || (isNamed && (isNamedTimeOfDay(column) || column.says(Word::Date)));
    if (column.holds == Holds::Numbers)
      return hasUsualName(column) ||
             (column.isUnixTime() && !column.says(Word::NoTime) && (isNamed || column.runsOneWay)) ||
             (isNamed && (column.runsOneWay || hoursWithoutDate(column)));
    return isNamed || (!column.says(Word::NoTime) && (column.runsOneWay || column.holds != Holds::Instants));
  }

  /// These say how much of a time some cells give, and how well their main column is named. Both run from
  /// worst to best.
  enum class Completeness { Unreadable, DateAlone, TimeAlone, Whole };
  enum class NameRank { TimeOfStoring, Other, SuggestsTime, Usual, SaysUtc };

  static Completeness completenessOf(const TimeCells &cells, const ColumnSurvey &main) {
    const bool hasDateAndTime = !cells.mDate.empty() && !cells.mTime.empty();
    if (hasDateAndTime || main.holds == Holds::Instants ||
        (main.isUnixTime() && main.says(Word::CountOfTime)))
      return Completeness::Whole;
    if (main.holds == Holds::Nothing || main.holds == Holds::Other)
      return Completeness::Unreadable;
    if (main.holds == Holds::Days || cells.mDate.size() == 3)
      return Completeness::DateAlone;
    return Completeness::TimeAlone;
  }

  static NameRank nameRankOf(const ColumnSurvey &column) {
    if (column.says(Word::TimeOfStoring))
      return NameRank::TimeOfStoring;
    if (column.says(Word::Utc) && column.holds != Holds::Numbers)
      return NameRank::SaysUtc;
    if (hasUsualName(column))
      return NameRank::Usual;
    return column.says(Word::CountOfTime) ? NameRank::SuggestsTime : NameRank::Other;
  }

  /// The highest rank wins. Times that change come first, then the more complete, and then those with the
  /// better name.
  std::tuple<bool, Completeness, NameRank> rankOf(const TimeCells &cells) const {
    const ColumnSurvey &main = mColumns[cells.mTime.empty() ? cells.mDate.front() : cells.mTime.front()];
    const Completeness completeness = completenessOf(cells, main);
    const auto differsFromFirst = [&](const QgsFeature &row) {
      return !isBlank(cells.of(row)) && cells.of(row) != cells.of(mSample.front());
    };
    const bool changes =
        completeness != Completeness::Unreadable && std::ranges::any_of(mSample, differsFromFirst);
    return {changes, completeness, nameRankOf(main)};
  }

  /// Returns the other column that passes the test and whose name shares most words with this one's, as
  /// start_date does with start_time. Among equals the closest wins. It is null if none passes.
  const ColumnSurvey *nearestTo(const ColumnSurvey &column,
                                const std::function<bool(const ColumnSurvey &)> &passes) const {
    const auto likeness = [&](const ColumnSurvey &other) {
      const QStringList &words = other.header.words();
      return std::pair(std::ranges::count_if(column.header.words(),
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

  /// Returns how a column gives times of day, if it does. Bare numbers need a date beside them, or the
  /// leading zeros of a clock.
  static std::optional<WrittenHours> hoursOf(const ColumnSurvey &column, bool hasDate) {
    if (column.holds == Holds::TimesOfDay)
      return WrittenHours{.form = Hours::Text};
    if (column.holds != Holds::Numbers)
      return std::nullopt;
    if (column.says(Word::Year))
      return std::nullopt;
    const std::optional<HeaderUnit> unit = HeaderUnit::in(column.header);
    const bool isSaid = hasDate || column.says(Word::ClockFormat);
    if (column.fitsClock(6) && !unit &&
        (column.hasLeadingZero || (isSaid && column.most > 2400) || column.skipsLikeClock) &&
        column.widest > 4)
      return WrittenHours{.form = Hours::SixDigits};
    if (column.fitsClock(4) && isSaid && (!unit || unit->seconds == 3600) &&
        (column.most >= 100 || column.widest == 4))
      return WrittenHours{.form = Hours::FourDigits};
    double seconds = 0;
    if (unit)
      seconds = unit->seconds;
    else if (column.most < 1 && column.most > 0)
      seconds = 86'400; // A spreadsheet keeps a time of day as a share of the day.
    if (hasDate && seconds > 0 && column.least >= 0 && column.most * seconds <= 86'400 &&
        !column.says(Word::Elapsed))
      return WrittenHours{.form = Hours::Counted, .secondsPerCount = seconds};
    return std::nullopt;
  }
  static bool hoursBesideDate(const ColumnSurvey &column) {
    return hoursOf(column, /*hasDate=*/true).has_value();
  }
  static bool hoursWithoutDate(const ColumnSurvey &column) {
    return hoursOf(column, /*hasDate=*/false).has_value();
  }

  /// Returns whether a column only says the year of each date again, as 2005 does beside 2005-08-23.
  bool repeatsYears(const ColumnSurvey &column, const TimeCells &dates) const {
    return !dates.mDate.empty() && std::ranges::all_of(mSample, [&](const QgsFeature &row) {
      const QString number = idOf(row.attribute(column.index));
      return number.isEmpty() || (number.size() == 4 && dates.dateOf(row).contains(number));
    });
  }

  /// Takes the column, which may be null, as the time of day if it can be one. Returns whether it did.
  bool addTimeOfDay(TimeCells &cells, const ColumnSurvey *column) const {
    const auto hours = column ? hoursOf(*column, !cells.mDate.empty()) : std::nullopt;
    if (!hours || repeatsYears(*column, cells))
      return false;
    cells.mTime = {column->index};
    cells.mHours = hours->form;
    cells.mSecondsPerCount = hours->secondsPerCount;
    return true;
  }

  /// Returns the first column behind `after` that is named as that part of a time and has numbers up to
  /// `most`, or -1.
  int partNamed(Word part, const QStringList &family, double most, int after = -1) const {
    for (const ColumnSurvey &column : std::span(mColumns).subspan(after + 1)) {
      const bool hasMinutesToo = part == Word::Hour && column.fitsClock(4) && column.most >= 100;
      const double least = part == Word::Year ? -most : 0;
      const bool fits = column.holds == Holds::Numbers ? column.liesMostlyIn(least, most) && !hasMinutesToo
                                                       : part == Word::Month && column.holdsMonthNames;
      if (fits && column.says(part) &&
          column.header.name().without({part, Word::Utc, Word::Receiver}).words() == family)
        return column.index;
    }
    return -1;
  }

  /// Returns the cells of a family's year and month, if it has both. Years of two digits do not count, since
  /// they could be of any century.
  TimeCells inMonths(const QStringList &family) const {
    TimeCells cells;
    const int year = partNamed(Word::Year, family, 9999);
    const int month = partNamed(Word::Month, family, 12);
    if (year >= 0 && month >= 0 && mColumns[year].most >= 100)
      cells.mDate = {year, month};
    return finished(cells);
  }

  /// Returns the columns of a family's year, month and day, or none if one of them is missing.
  std::vector<int> datePartsIn(const QStringList &family) const {
    const std::vector<int> months = inMonths(family).mDate;
    const int day = partNamed(Word::Day, family, 31);
    return months.empty() || day < 0 ? std::vector<int>() : std::vector{months[0], months[1], day};
  }

  /// Takes a family's columns of hours, minutes and seconds as the time of day. Returns whether it has hours.
  bool addHours(TimeCells &cells, const QStringList &family) const {
    // Both months and minutes are called mm, so the minutes must follow the hours.
    const int hour = partNamed(Word::Hour, family, 24);
    const int minute = hour < 0 ? -1 : partNamed(Word::Minute, family, 60, hour);
    const int second = minute < 0 ? -1 : partNamed(Word::Second, family, 61, minute);
    if (hour < 0)
      return false;
    cells.mTime = {hour, minute, second};
    std::erase(cells.mTime, -1);
    cells.mHours = Hours::Counted;
    return true;
  }

  /// Returns the cells of a family whose date is split into year, month and day, with its time of day if it
  /// has one.
  TimeCells inParts(const QStringList &family) const {
    TimeCells cells;
    cells.mDate = datePartsIn(family);
    if (!cells.mDate.empty() && !addHours(cells, family))
      addTimeOfDay(cells, nearestTo(mColumns[cells.mDate.back()], [&](const ColumnSurvey &other) {
                     return isNamedTimeOfDay(other) && familyOf(other.header) == family &&
                            hoursBesideDate(other);
                   }));
    return finished(cells);
  }

  /// Adds the zone and the header to cells whose date and time of day are chosen.
  TimeCells finished(TimeCells cells) const {
    QStringList headers;
    for (const std::vector<int> &columns : {cells.mDate, cells.mTime}) {
      for (const int column : columns)
        headers << mColumns[column].header.text();
    }
    const ColumnSurvey *main =
        cells.isEmpty() ? nullptr : &mColumns[cells.mTime.empty() ? cells.mDate[0] : cells.mTime[0]];
    if (main && !main->hasZones && (!cells.mTime.empty() || main->holds == Holds::Instants)) {
      static const QRegularExpression kZone(R"((?:utc|gmt) ?([-+]\d\d?(?::?\d\d)?))",
                                            QRegularExpression::CaseInsensitiveOption);
      cells.mZoneOfHeader = kZone.match(main->header.text()).captured(1);
      const ColumnSurvey *zone = nearestTo(
          *main, [](const ColumnSurvey &other) { return other.holdsZones && other.says(Word::Zone); });
      if (zone && !main->says(Word::Utc)) {
        cells.mZone = zone->index;
        headers << zone->header.text();
      }
      // Such a name does not settle the offset: people write EST in summer too, and CST is also China's.
      const bool namesZone =
          main->header.remark().says(Word::NameOfZone) || main->header.endsWith(Word::NameOfZone);
      if (namesZone && cells.mZone < 0 && cells.mZoneOfHeader.isEmpty())
        cells.mDoubt =
            Text::tr("The times of “%1” are taken as they are written, as if they were UTC, since the "
                     "name of a zone does not settle its offset. To keep them in step with other "
                     "layers, write the offset in the header, as in “Time (UTC-5)”.")
                .arg(main->header.text());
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
  return finder.around(finder[column], joinsDate ? Finder::Choice::Named : Finder::Choice::NamedKeepingDate);
}

int TimeCells::plainColumn() const {
  const bool isPlain =
      mDate.size() + mTime.size() == 1 && mHours == Hours::Text && mZone < 0 && mZoneOfHeader.isEmpty();
  if (!isPlain)
    return -1;
  return mDate.empty() ? mTime[0] : mDate[0];
}

QString TimeCells::decision() const {
  if (isEmpty() || plainColumn() >= 0)
    return {};
  QStringList how{Text::tr("Times are read from “%1”").arg(mHeader)};
  if (mHours == Hours::FourDigits || mHours == Hours::SixDigits)
    how << Text::tr("with the time of day as %1").arg(mHours == Hours::FourDigits ? "hhmm" : "hhmmss");
  if (!mZoneOfHeader.isEmpty())
    how << Text::tr("in the zone UTC%1").arg(mZoneOfHeader);
  return how.join(", ") + ". " + Text::tr("To read them otherwise, give TIME_FIELD an expression.");
}

/// Joins the year, the month and the day as far as they are known. Old events often have no day or no month,
/// or 0 for it.
QString TimeCells::dateInPartsOf(const QgsFeature &row) const {
  QString year = idOf(row.attribute(mDate[0]));
  const QString month = idOf(row.attribute(mDate[1]));
  const QString day = mDate.size() > 2 ? idOf(row.attribute(mDate[2])) : QString();
  const auto isUnknown = [](const QString &part) { return part.isEmpty() || parseNumber(part) == 0; };
  if (isUnknown(month))
    return year;
  const auto digitsOf = [](const QString &part, int digits) {
    const std::optional<double> number = monthNamed(part) > 0 ? monthNamed(part) : parseNumber(part);
    return number ? QString::asprintf("%0*g", digits, *number) : part;
  };
  return digitsOf(year, 4) + '-' + digitsOf(month, 2) + (isUnknown(day) ? QString() : '-' + digitsOf(day, 2));
}

QString TimeCells::dateOf(const QgsFeature &row) const {
  if (mDate.size() > 1)
    return dateInPartsOf(row);
  const QVariant cell = mDate.empty() ? QVariant() : row.attribute(mDate[0]);
  if (cell.userType() == QMetaType::QDateTime || cell.userType() == QMetaType::QDate)
    return cell.toDateTime().toString(mTime.empty() ? "yyyy-MM-dd HH:mm:ss.zzz" : "yyyy-MM-dd");
  // A small number is a spreadsheet's count of days, and a larger one has the digits of a date.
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
  if (!mDate.empty() && isBlank(row.attribute(mDate[0])))
    return {};
  if (mMayLackTimeOfDay && (time.isEmpty() || isBlank(row.attribute(mDate[1]))))
    return date;
  if (!mTime.empty() && time.isEmpty())
    return {};
  return (date + ' ' + time).trimmed() +
         (mZone < 0 ? mZoneOfHeader : zoneIn(row.attribute(mZone)).value_or(QString()));
}

} // namespace tl
