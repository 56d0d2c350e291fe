#include "processing/input/tables/coordinate_columns.h"

#include "core/geometry/point.h"

#include <QRegularExpression>

namespace tl {
namespace {

/// Holds the words that a header may use for one axis, and the largest value on that axis.
struct AxisWords {
  Word name;
  Word plainName;
  Word positive;
  Word negative;
  Word eitherHemisphere;
  double mostDegrees;
};

AxisWords wordsOfAxis(Axis axis) {
  if (axis == Axis::Longitude)
    return {.name = Word::Longitude,
            .plainName = Word::PlainX,
            .positive = Word::East,
            .negative = Word::West,
            .eitherHemisphere = Word::EastOrWest,
            .mostDegrees = 360};
  return {.name = Word::Latitude,
          .plainName = Word::PlainY,
          .positive = Word::North,
          .negative = Word::South,
          .eitherHemisphere = Word::NorthOrSouth,
          .mostDegrees = 90};
}

/// A name with a delimiter in it is a whole header that was split at the wrong one.
bool hasDelimiter(const QString &name) {
  return name.contains(';') || name.contains('\t') || name.contains('|');
}

/// Says how well a header names a coordinate, from worst to best. Examples are “time”, “y”, “lat_error”,
/// “start_lat” and “lat”.
enum class Naming { None, PlainAxis, Companion, AmongOtherWords, Alone };

Naming namingOf(const Header &header, Axis axis) {
  const AxisWords words = wordsOfAxis(axis);
  if (hasDelimiter(header.text()) || (header.says(Word::Longitude) && header.says(Word::Latitude)))
    return Naming::None;
  if (header.isJust(words.name))
    return Naming::Alone;
  if (header.says(words.name))
    return header.endsWith(Word::BesideCoordinate) ? Naming::Companion : Naming::AmongOtherWords;
  return header.without({Word::Degrees}).isJust(words.plainName) ? Naming::PlainAxis : Naming::None;
}

/// Returns what a longitude's header and its latitude's have in common, as “start” in start_lon and
/// start_lat.
QStringList subjectOf(const Header &header) {
  return header.name()
      .without({Word::Longitude, Word::Latitude, Word::PlainX, Word::PlainY, Word::North, Word::South,
                Word::East, Word::West, Word::Degrees, Word::BesideCoordinate})
      .words();
}

std::optional<WrittenAngle> angleIn(const QVariant &cell) {
  return WrittenAngle::of(cell.toString());
}

bool hasMinusIn(const QVariant &cell) {
  return angleIn(cell).value_or(WrittenAngle()).hasMinus;
}

bool isWholeNumber(const QVariant &cell) {
  const std::optional<double> number = parseNumber(cell);
  return number && std::fmod(*number, 1) == 0;
}

/// Returns whether a cell could hold the minutes or the seconds of an angle.
bool isAtMostSixty(const QVariant &cell) {
  const std::optional<double> number = parseNumber(cell);
  return number && std::abs(*number) <= 60;
}

/// Returns whether over half of a column's values fail a test. A few may always fail, since a receiver with
/// no fix writes anything.
bool mostlyFails(const TableSample &sample, int column, const auto &passes) {
  int balance = 0;
  for (const Table::Row &row : sample.rows) {
    if (const QVariant cell = Table::cell(row, column); !isMissingCoordinate(cell))
      balance += passes(cell) ? 1 : -1;
  }
  return balance < 0;
}

class CoordinateCompleter {
public:
  CoordinateCompleter(BothCoordinates &coordinates, const TableSample &sample)
      : mCoordinates(coordinates), mSample(sample) {
    for (int column = 0; column < sample.table.header().size(); ++column)
      mHeaders.emplace_back(sample.table.header()[column]);
  }

  QStringList complete() {
    for (std::size_t index = 0; index < 2; ++index) {
      findUnit(mCoordinates[index]);
      findSign(mCoordinates[index], mCoordinates[1 - index]);
    }
    findMinutes();
    findHemispheres();
    return mDoubts;
  }

private:
  void findUnit(CoordinateColumns &coordinate) {
    const std::initializer_list<std::tuple<Word, double, QString>> units{
        {Word::Semicircles, 180 / std::exp2(31), Text::tr("semicircles")},
        {Word::Radians, degrees(1), Text::tr("radians")},
        {Word::TenToFifth, 1e-5, Text::tr("degrees times 10^5")},
        {Word::TenToSixth, 1e-6, Text::tr("degrees times 10^6")},
        {Word::TenToSeventh, 1e-7, Text::tr("degrees times 10^7")}};
    const Header header = mSample.header(coordinate.column);
    const double most = wordsOfAxis(coordinate.axis).mostDegrees;
    for (const auto &[word, size, name] : units) {
      if (!header.says(word))
        continue;
      // Small units give large or whole numbers, and radians small ones.
      const auto fits = [&, perUnit = size](const QVariant &cell) {
        const double number = std::abs(parseNumber(cell).value_or(NAN));
        return number * perUnit <= most + 1 && (perUnit > 1 || number > 360 || isWholeNumber(cell));
      };
      if (mostlyFails(mSample, coordinate.column, fits)) {
        mDoubts << Text::tr("The header “%1” says %2, but its values are none, so they are read as degrees.")
                       .arg(header.text(), name);
        return;
      }
      coordinate.degreesPerUnit = size;
      coordinate.unit = name;
      return;
    }
  }

  /// Sets the coordinate's sign if its header says south or west. Such a word counts in brackets, or beside
  /// the name of the axis.
  void findSign(CoordinateColumns &coordinate, const CoordinateColumns &other) {
    const AxisWords words = wordsOfAxis(coordinate.axis);
    const Header header = mSample.header(coordinate.column);
    const Header otherHeader = mSample.header(other.column);
    if (header.says(Word::Negative) || header.says(words.eitherHemisphere))
      return;
    if (header.remark().says(words.negative) && !header.remark().says(words.positive) &&
        !otherHeader.remark().says(words.negative)) {
      coordinate.signOfHeader = -1;
      return;
    }
    const Header name = header.name().without({Word::Degrees});
    const int index = name.indexOf(words.negative);
    // A word that both headers have is about something else, as the s for “start” in s_lat and s_lon.
    if (index < 0 || std::abs(index - name.indexOf(words.name)) != 1 || header.says(words.positive) ||
        otherHeader.name().says(words.negative))
      return;
    const AxisWords otherWords = wordsOfAxis(other.axis);
    const bool isLetterInFront = name.words()[index].size() == 1 && index < name.indexOf(words.name);
    if (isLetterInFront && !otherHeader.says(otherWords.positive) && !otherHeader.says(otherWords.negative))
      return;
    // With north_lat beside it, south_lat is the edge of a box, and no hemisphere. The same holds if its
    // values have signs of their own.
    const bool isEdge = std::ranges::any_of(mHeaders, [&](const Header &beside) {
      return beside.says(words.name) && beside.says(words.positive);
    });
    if (!isEdge && !mSample.holdsAny(coordinate.column, hasMinusIn))
      coordinate.signOfHeader = -1;
  }

  /// Returns whether a column goes with another position of the row, as end_lat_min does with end_lat.
  bool isAboutOther(int column, const CoordinateColumns &coordinate) const {
    const QStringList subject = subjectOf(mHeaders[column]);
    const auto namesThatPosition = [&](const Header &header) {
      return &header != &mHeaders[column] && namingOf(header, coordinate.axis) >= Naming::AmongOtherWords &&
             subjectOf(header) == subject;
    };
    return !subject.isEmpty() && subject != subjectOf(mSample.header(coordinate.column)) &&
           std::ranges::any_of(mHeaders, namesThatPosition);
  }

  /// Returns the column that holds the sixtieths of the column `before`, or -1.
  int partAfter(int before, const CoordinateColumns &coordinate, Word unit) const {
    if (before < 0 || !mSample.holdsOnly(before, isWholeNumber))
      return -1;
    const Word axis = wordsOfAxis(coordinate.axis).name;
    // With lat_max beside it, lat_min is a bound.
    const auto isMaximum = [&](const Header &header) {
      return header.says(axis) && header.says(Word::Maximum);
    };
    if (std::ranges::any_of(mHeaders, isMaximum))
      return -1;
    for (int column = 0; column < std::ssize(mHeaders); ++column) {
      const Header &header = mHeaders[column];
      const bool isNamedPart =
          header.says(axis) && header.without({Word::South}).says(unit) && !isAboutOther(column, coordinate);
      const bool isNext = column == before + 1 && header.without({Word::South}).isJust(unit);
      const bool isNextUnnamed = column == before + 1 && header.startsWith(Word::Unnamed);
      if (column != before && (isNamedPart || isNext || isNextUnnamed) &&
          mSample.holdsOnly(column, isAtMostSixty))
        return column;
    }
    return -1;
  }

  /// Finds the columns of minutes and seconds. Both coordinates have them or neither has, since a single
  /// column “min” is more likely a time.
  void findMinutes() {
    for (CoordinateColumns &own : mCoordinates) {
      own.minutes = partAfter(own.column, own, Word::Minutes);
      own.seconds = partAfter(own.minutes, own, Word::Seconds);
    }
    for (const auto part : {&CoordinateColumns::minutes, &CoordinateColumns::seconds}) {
      const auto lacksIt = [&](const CoordinateColumns &own) { return own.column >= 0 && own.*part < 0; };
      if (std::ranges::any_of(mCoordinates, lacksIt))
        mCoordinates[0].*part = mCoordinates[1].*part = -1;
    }
  }

  bool holdsHemispheres(int column, Axis axis) const {
    return mSample.holdsOnly(
        column, [&](const QVariant &cell) { return Hemisphere::of(cell.toString()).axis == axis; });
  }

  /// Returns the first column that is named as the coordinate's hemisphere, or -1.
  int namedHemisphereOf(const CoordinateColumns &coordinate) const {
    static const QRegularExpression kLetters(R"(^\s*[a-zA-Z]{1,5}\s*$)");
    const AxisWords words = wordsOfAxis(coordinate.axis);
    const auto isLetters = [](const QVariant &cell) { return cell.toString().contains(kLetters); };
    for (int column = 0; column < std::ssize(mHeaders); ++column) {
      const Header &header = mHeaders[column];
      if (column == coordinate.column || isAboutOther(column, coordinate))
        continue;
      const bool isNamedExactly = header.without({Word::Direction}).isJust(words.eitherHemisphere) ||
                                  (header.says(words.name) &&
                                   (header.endsWith(words.eitherHemisphere) ||
                                    header.endsWith(Word::Direction) || header.endsWith(Word::Hemisphere)));
      // A column that is named exactly so is taken even if it has other letters, so that these are refused
      // later.
      const bool isHemisphere =
          holdsHemispheres(column, coordinate.axis)
              ? isNamedExactly || header.says(Word::Hemisphere) || header.says(words.name)
              : isNamedExactly && mSample.holdsOnly(column, isLetters);
      if (isHemisphere)
        return column;
    }
    return -1;
  }

  /// Returns the nearest column that holds only the coordinate's hemispheres, whatever its name. It is -1 if
  /// there is none, or if the coordinate has signs of its own.
  int unnamedHemisphereOf(const CoordinateColumns &coordinate) const {
    int nearest = -1;
    // Of two columns that are equally near, the one to the right wins, as a hemisphere mostly follows its
    // number.
    const auto distanceOf = [&](int column) {
      const bool isToTheLeft = column < coordinate.column;
      return std::pair(std::abs(column - coordinate.column), isToTheLeft);
    };
    for (int column = 0; column < std::ssize(mHeaders); ++column) {
      if (!mHeaders[column].says(Word::Heading) && holdsHemispheres(column, coordinate.axis) &&
          (nearest < 0 || distanceOf(column) < distanceOf(nearest)))
        nearest = column;
    }
    return mSample.holdsAny(coordinate.column, hasMinusIn) ? -1 : nearest;
  }

  /// A column of N and S might be a platform's or the wind's. It counts if its name says so, or if each
  /// coordinate has such a column right beside it.
  void findHemispheres() {
    std::array<int, 2> found{};
    bool areBeside = true;
    for (std::size_t index = 0; index < 2; ++index) {
      CoordinateColumns &own = mCoordinates[index];
      own.hemisphere = namedHemisphereOf(own);
      found[index] = own.hemisphere >= 0 ? own.hemisphere : unnamedHemisphereOf(own);
      if (own.hemisphere < 0 && found[index] >= 0) {
        const Header &header = mHeaders[found[index]];
        areBeside = areBeside && (found[index] == own.column - 1 || header.isEmpty() ||
                                  found[index] == std::max({own.column, own.minutes, own.seconds}) + 1 ||
                                  header.says(Word::Hemisphere) || header.says(Word::Unnamed));
      }
    }
    if (std::ranges::min(found) < 0)
      return;
    if (!areBeside) {
      mDoubts
          << Text::tr(
                 "The columns “%1” and “%2” hold letters like hemispheres, but nothing says that they are "
                 "the position's.")
                 .arg(mHeaders[found[0]].text(), mHeaders[found[1]].text());
      return;
    }
    for (std::size_t index = 0; index < 2; ++index)
      mCoordinates[index].hemisphere = found[index];
  }

  BothCoordinates &mCoordinates;
  const TableSample &mSample;
  std::vector<Header> mHeaders;
  QStringList mDoubts;
};

} // namespace

Header TableSample::header(int column) const {
  const QString unit = units.value(column);
  return Header(table.header().value(column) + (unit.isEmpty() ? QString() : " (" + unit + ')'));
}

bool TableSample::holdsAny(int column, const std::function<bool(const QVariant &)> &passes) const {
  return std::ranges::any_of(rows, [&](const Table::Row &row) {
    const QVariant cell = Table::cell(row, column);
    return !isMissingCoordinate(cell) && passes(cell);
  });
}

bool TableSample::holdsOnly(int column, const std::function<bool(const QVariant &)> &passes) const {
  return !holdsAny(column, std::not_fn(passes)) && holdsAny(column, passes);
}

bool isMissingCoordinate(const QVariant &cell) {
  static const QStringList kWords{"", "na", "n/a", "#n/a", "nan", "null", "none", "-"};
  return cell.isNull() || (isText(cell) && kWords.contains(cell.toString().trimmed(), Qt::CaseInsensitive));
}

bool isUnitOfCoordinate(const QString &text) {
  if (isMissingCoordinate(text) || WrittenAngle::of(text) || WrittenPair::of(text))
    return false;
  const Header unit(text);
  const auto startsWith = [&](Word word) { return unit.startsWith(word); };
  const bool isJustHemisphere = unit.without({Word::North, Word::South, Word::East, Word::West}).isEmpty();
  return isJustHemisphere || unit.name().isEmpty() ||
         std::ranges::any_of(std::array{Word::Degrees, Word::Radians, Word::Semicircles, Word::TenToFifth,
                                        Word::TenToSixth, Word::TenToSeventh, Word::Longitude,
                                        Word::Latitude},
                             startsWith) ||
         (unit.says(Word::Degrees) && !text.trimmed().front().isDigit());
}

std::vector<int> columnsNamedFor(Axis axis, const QStringList &header) {
  std::vector<Naming> namings;
  std::vector<int> columns;
  for (const QString &name : header) {
    namings.push_back(namingOf(Header(name), axis));
    if (namings.back() != Naming::None)
      columns.push_back(int(namings.size()) - 1);
  }
  std::ranges::stable_sort(columns, std::greater(), [&](int column) { return namings[column]; });
  return columns;
}

std::vector<int> columnsNamedForPair(const QStringList &header) {
  std::vector<int> columns;
  for (int column = 0; column < header.size(); ++column) {
    const Header name = Header(header[column]).name();
    const bool namesBoth = name.says(Word::Longitude) && name.says(Word::Latitude) &&
                           (name.endsWith(Word::Longitude) || name.endsWith(Word::Latitude));
    if (!hasDelimiter(name.text()) && (namesBoth || name.endsWith(Word::Position)))
      columns.push_back(column);
  }
  return columns;
}

LikeliestColumns likeliestColumns(const std::array<std::vector<int>, 2> &candidates,
                                  const TableSample &sample) {
  struct Candidate {
    int column = -1;
    bool holdsAngles = false;
    bool holdsDegrees = false;
    Naming naming = Naming::None;
    QStringList subject;
  };
  std::array<std::vector<Candidate>, 2> judged;
  for (std::size_t index = 0; index < 2; ++index) {
    const Axis axis = index == 0 ? Axis::Longitude : Axis::Latitude;
    const auto isDegrees = [&](const QVariant &cell) {
      const std::optional<WrittenAngle> angle = angleIn(cell);
      return angle && angle->size <= wordsOfAxis(axis).mostDegrees;
    };
    for (const int column : candidates[index]) {
      const Header header(sample.table.header().value(column));
      judged[index].push_back({.column = column,
                               .holdsAngles = !mostlyFails(sample, column, angleIn),
                               .holdsDegrees = !mostlyFails(sample, column, isDegrees),
                               .naming = namingOf(header, axis),
                               .subject = subjectOf(header)});
    }
  }
  // Values that are angles count most, then two proper names for one subject, and then the plainer names.
  const auto rankOf = [](const Candidate &x, const Candidate &y) {
    return std::tuple(int(x.holdsAngles) + int(y.holdsAngles),
                      std::min({x.naming, y.naming, Naming::AmongOtherWords}), x.subject == y.subject,
                      int(x.naming) + int(y.naming), int(x.holdsDegrees) + int(y.holdsDegrees),
                      x.subject.isEmpty() && y.subject.isEmpty());
  };
  std::pair<const Candidate *, const Candidate *> best(&judged[0].front(), &judged[1].front());
  for (const Candidate &x : judged[0]) {
    for (const Candidate &y : judged[1]) {
      if (rankOf(x, y) > rankOf(*best.first, *best.second))
        best = {&x, &y};
    }
  }
  LikeliestColumns found{.best = {best.first->column, best.second->column}, .rival = std::nullopt};
  for (const Candidate &x : judged[0]) {
    for (const Candidate &y : judged[1]) {
      const bool isAboutOtherThing = x.subject != best.first->subject && y.subject != best.second->subject;
      if (!found.rival && isAboutOtherThing && rankOf(x, y) == rankOf(*best.first, *best.second))
        found.rival = {x.column, y.column};
    }
  }
  return found;
}

QStringList completeCoordinates(BothCoordinates &coordinates, const TableSample &sample) {
  return CoordinateCompleter(coordinates, sample).complete();
}

} // namespace tl
