#include "processing/tables/position_columns.h"

#include "core/geometry/point.h"

#include <QRegularExpression>

namespace tl {
namespace {

/// So many rows tell how a table is written. Each later one is checked against that.
constexpr int kSampledRows = 500;

QString wordsFor(Axis axis) {
  return axis == Axis::Longitude
             ? QStringLiteral("longitude|longitud|longitudine|l(?:ä|ae)ngengrad|long|lon|lng")
             : QStringLiteral("latitude|latitud|latitudine|breitengrad|lat");
}

bool has(const QString &text, const QString &pattern) {
  return text.contains(QRegularExpression(pattern, QRegularExpression::CaseInsensitiveOption));
}

/// A column that is just the word is believed before one that has it as a part, such as stop_lon.
QString columnFor(const QStringList &names, Axis axis) {
  static const QRegularExpression kCompanion(
      R"((min(utes?)?|sec(onds?)?|dir(ection)?|hem\w*|ref|n[_/]?s|e[_/]?w|err\w*|acc\w*)\W?$)");
  const QString words = wordsFor(axis);
  for (const QString &pattern :
       {"^(" + words + ")$", QString(R"((^|[^a-z]|decimal|gps)(%1)($|[^a-z]|deg|dd|e\d))").arg(words),
        QString("^(point_)?%1(_?coord\\w*)?$").arg(axis == Axis::Longitude ? 'x' : 'y')}) {
    const QStringList found = names.filter(QRegularExpression(pattern));
    const auto own =
        std::ranges::find_if(found, [](const QString &name) { return !name.contains(kCompanion); });
    if (!found.isEmpty())
      return own == found.end() ? found.front() : *own;
  }
  return axis == Axis::Longitude ? "longitude" : "latitude";
}

QStringList twoColumnsIn(const QStringList &names) {
  const QString x = columnFor(names, Axis::Longitude);
  const QString y = columnFor(names, Axis::Latitude);
  // With the wrong delimiter, the whole header is one name.
  return x == y ? twoColumnsIn({}) : QStringList{x, y};
}

/// Those that may hold both values.
QStringList pairColumnsIn(const QStringList &names) {
  static const QRegularExpression kName(
      QString(
          R"(^[^,;\t|]*?(pos(ition)?|coord\w*|koord\w*|loc(ation)?|point(_2d)?|geo(m|metry)?|wkt|gps|(%1)[_/,&]*(and_)?(%2)|(%2)[_/,&]*(and_)?(%1))(_?[(\[].*)?$)")
          .arg(wordsFor(Axis::Latitude), wordsFor(Axis::Longitude)));
  return names.filter(kName);
}

bool isMissing(const QVariant &cell) {
  static const QStringList kWords{"", "na", "n/a", "#n/a", "nan", "null", "none", "-"};
  return cell.isNull() || (isText(cell) && kWords.contains(cell.toString().trimmed(), Qt::CaseInsensitive));
}

/// Whether each value of a column passes a test, and there is one.
bool holdsOnly(const std::vector<Table::Row> &rows, int column, const auto &passes) {
  const auto isEmpty = [&](const Table::Row &row) { return isMissing(Table::cell(row, column)); };
  return !std::ranges::all_of(rows, isEmpty) && std::ranges::all_of(rows, [&](const Table::Row &row) {
    return isEmpty(row) || passes(Table::cell(row, column));
  });
}

} // namespace

std::vector<Table::Needs> PositionColumns::needs() {
  return {twoColumnsIn,
          [](const QStringList &names) { return QStringList{pairColumnsIn(names).value(0, "position")}; }};
}

PositionColumns::PositionColumns(const Table &table) : mTable(table) {
  Rows rows = table.firstRows(kSampledRows);
  for (Coordinate &coordinate : mCoordinates)
    coordinate.column = table.column(twoColumnsIn(table.names())[coordinate.axis == Axis::Longitude ? 0 : 1]);
  mIsPair = mCoordinates[0].column < 0 || mCoordinates[1].column < 0;
  if (mIsPair) {
    findPair(rows);
    settleOrder();
  } else {
    skipUnits(rows, {mCoordinates[0].column, mCoordinates[1].column});
    for (Coordinate &coordinate : mCoordinates)
      findParts(coordinate, rows);
    findHemispheres(rows);
  }
  settlePacking(rows);
}

void PositionColumns::skipUnits(Rows &rows, const std::vector<int> &columns) {
  const auto isUnit = [&](int column) {
    const QString text = Table::cell(rows.front(), column).toString();
    // Under the units, a logger may say how it sampled.
    return !WrittenAngle::of(text) && !WrittenPair::of(text) && !isMissing(text) &&
           (has(text,
                R"(^\W*(deg|dec|dd|grad|rad|semi|micro|wgs|north|south|east|west|lat|lon|[nsew]\W*$)|^\W+$|^[(\[].*[)\]]$)") ||
            has(text, R"(^[^\d]*(e-?\d|\^-?\d).*deg|^1e-?\d)") || (mUnitRows > 0 && !has(text, R"(\d)")));
  };
  for (; mUnitRows < 3 && !rows.empty() && std::ranges::all_of(columns, isUnit); ++mUnitRows) {
    for (int column = 0; mUnitRows == 0 && column < mTable.names().size(); ++column)
      mUnits[column] = Table::cell(rows.front(), column).toString().trimmed();
    rows.erase(rows.begin());
  }
}

void PositionColumns::findPair(Rows &rows) {
  int mostPairs = 0;
  for (const QString &name : pairColumnsIn(mTable.names())) {
    const auto pairs = int(std::ranges::count_if(rows, [&](const Table::Row &row) {
      return WrittenPair::of(Table::cell(row, mTable.column(name)).toString()).has_value();
    }));
    if (pairs > mostPairs) {
      mostPairs = pairs;
      mCoordinates[0].column = mCoordinates[1].column = mTable.column(name);
    }
  }
  if (mostPairs == 0)
    fail(Text::tr("“%1” has no column longitude, latitude, and its column %2 holds no pairs of them. It "
                  "needs a header "
                  "with longitude, latitude.")
             .arg(mTable.source().name(), pairColumnsIn(mTable.names()).value(0)));
  skipUnits(rows, {mCoordinates[0].column});
}

void PositionColumns::settleOrder() {
  const int column = mCoordinates[0].column;
  const QString name = mTable.names()[column] + ' ' + unitOf(column);
  const auto latitudeAt = name.indexOf("lat");
  const auto longitudeAt = name.indexOf(QRegularExpression("lon|lng"));
  if (latitudeAt >= 0 && longitudeAt >= 0) {
    mFirstOfPair = latitudeAt < longitudeAt ? Axis::Latitude : Axis::Longitude;
    return;
  }
  std::array<int, 2> beyondPole{};
  std::optional<Table::Row> example;
  mTable.forEachRow([&](const Table::Row &row) {
    const std::optional<WrittenPair> pair = WrittenPair::of(Table::cell(row, column).toString());
    if (!pair || pair->first != Axis::Unknown)
      return;
    example = example ? example : row;
    // Receivers with no fix write both out of range.
    if ((pair->angles[0].size > 90) != (pair->angles[1].size > 90))
      ++beyondPole[pair->angles[0].size > 90 ? 0 : 1];
  });
  // One value far off may be a stray, which must not turn all the others round.
  if (std::max(beyondPole[0], beyondPole[1]) > 1 + 10 * std::min(beyondPole[0], beyondPole[1]))
    mFirstOfPair = beyondPole[0] > beyondPole[1] ? Axis::Longitude : Axis::Latitude;
  // Flight trackers and Opendatasoft's portals always write the latitude first.
  else if (mTable.column("callsign") >= 0 || mTable.names()[column] == "geo_point_2d")
    mFirstOfPair = Axis::Latitude;
  else if (example)
    refuse(*example, column,
           Text::tr("which may have the latitude or the longitude first. Name the column lat_lon or lon_lat "
                    "to say which"));
}

/// The columns of its minutes and seconds, and what its header says.
void PositionColumns::findParts(Coordinate &coordinate, const Rows &rows) const {
  const QStringList &names = mTable.names();
  const QString header = names[coordinate.column] + ' ' + unitOf(coordinate.column);
  const QRegularExpressionMatch power =
      QRegularExpression(R"((?:e|10\^)[-_]?([5-7])(?!\d))").match(header.toLower());
  coordinate.degreesPerUnit = has(header, "semi.?circle")             ? 180 / std::exp2(31)
                              : has(header, R"((\b|_)rad(ians?)?\b)") ? degrees(1)
                              : has(header, "micro.?deg")             ? 1e-6
                              : power.hasMatch() ? std::pow(10, -power.captured(1).toInt())
                                                 : 1;
  const QString negative = coordinate.axis == Axis::Longitude ? "w|west" : "s|south";
  const QString positive = coordinate.axis == Axis::Longitude ? "e|east" : "n|north";
  const QString word = "(?<![a-z])(%1)(?![a-z\\d])";
  coordinate.signOfHeader =
      has(header, word.arg(negative)) && !has(header, word.arg(positive) + "|neg|minus") ? -1 : 1;

  const auto isWhole = [](const QVariant &cell) {
    return std::fmod(parseNumber(cell).value_or(0.5), 1) == 0;
  };
  const auto partAfter = [&](int before, const char *unit) {
    const QString own = QString("(%1).*(%2)\\W?$|(%2).*(%1)").arg(wordsFor(coordinate.axis), unit);
    int found = int(names.indexOf(QRegularExpression(".*(" + own + ").*")));
    found =
        found < 0 && has(names.value(before + 1), QString("^(%1)$|^unnamed").arg(unit)) ? before + 1 : found;
    const auto isPart = [](const QVariant &cell) { return std::abs(parseNumber(cell).value_or(99)) <= 60; };
    // With lat_max beside it, lat_min is a bound.
    return before >= 0 && found >= 0 && found != before &&
                   !(names[found].contains("min") &&
                     names.contains(QString(names[found]).replace("min", "max"))) &&
                   holdsOnly(rows, before, isWhole) && holdsOnly(rows, found, isPart)
               ? found
               : -1;
  };
  coordinate.minutes = partAfter(coordinate.column, "min|mins|minutes?");
  coordinate.seconds = partAfter(coordinate.minutes, "sec|secs|seconds?");
}

/// A column of N and S might be the wind's. It counts if its name says so, or if there is one of E and W too.
void PositionColumns::findHemispheres(const Rows &rows) {
  std::array<std::vector<int>, 2> unnamed;
  for (std::size_t index = 0; index < 2; ++index) {
    Coordinate &coordinate = mCoordinates[index];
    const QString letters =
        coordinate.axis == Axis::Longitude ? "e(ast)?[_/]?w(est)?|w[_/]?e" : "n(orth)?[_/]?s(outh)?|s[_/]?n";
    const QString own =
        QString("^(%1)(_?ind\\w*)?$|(%2)_?(%1|dir\\w*|hem\\w*|ref)$").arg(letters, wordsFor(coordinate.axis));
    for (int column = 0; column < mTable.names().size() && coordinate.hemisphere < 0; ++column) {
      const QString name = mTable.names()[column];
      const auto fits = [&](const QVariant &cell) {
        return Hemisphere::of(cell.toString()).axis == coordinate.axis;
      };
      const auto isLetter = [](const QVariant &cell) {
        return has(cell.toString(), R"(^\s*[a-z]{1,5}\s*$)");
      };
      const bool holdsThem = column != coordinate.column && holdsOnly(rows, column, fits);
      // One that is named so and has other letters is taken too, so that they are refused.
      if (holdsThem ? has(name, own + "|hemi|" + wordsFor(coordinate.axis))
                    : has(name, own) && holdsOnly(rows, column, isLetter))
        coordinate.hemisphere = column;
      else if (holdsThem && !has(name, "wind|head|course|bear"))
        unnamed[index].push_back(column);
    }
  }
  const auto mayHaveOne = [&](std::size_t index) {
    return mCoordinates[index].hemisphere >= 0 || !unnamed[index].empty();
  };
  for (std::size_t index = 0; index < 2 && mayHaveOne(0) && mayHaveOne(1); ++index) {
    Coordinate &coordinate = mCoordinates[index];
    if (coordinate.hemisphere < 0)
      coordinate.hemisphere = std::ranges::min(
          unnamed[index], {}, [&](int column) { return std::abs(column - coordinate.column - 0.25); });
  }
}

/// Receivers write 48° 07.038' as 4807.038. That is believed only beside a hemisphere, or if the header says
/// so.
void PositionColumns::settlePacking(const Rows &rows) {
  const Coordinate &latitude = mCoordinates[1];
  const QString header = mTable.names()[latitude.column] + ' ' + unitOf(latitude.column);
  std::array<std::size_t, 3> votes{};
  for (const Table::Row &row : rows) {
    const auto angles = anglesIn(row, false);
    if (!angles || (angles->at(0).size == 0 && angles->at(1).size == 0))
      continue;
    const auto &[x, y] = *angles;
    const bool isSaid =
        y.hemisphere.axis != Axis::Unknown || latitude.hemisphere >= 0 || has(header, "ddmm|nmea");
    // Storm archives write tenths of a degree, as in 140N.
    const bool hasMinutes =
        y.wholeDigits == 4 || (y.size != std::floor(y.size) && (y.wholeDigits == 3 || x.wholeDigits > 3) &&
                               y.wholeDigits < 4 && (y.size > 90 || x.size > 360));
    ++votes[!isSaid || latitude.degreesPerUnit != 1                          ? 0
            : hasMinutes                                                     ? 1
            : y.wholeDigits == 6 && x.wholeDigits >= 6 && x.wholeDigits <= 7 ? 2
                                                                             : 0];
  }
  mPacking = Packing(std::ranges::max_element(votes) - votes.begin());
}

void PositionColumns::refuse(const Table::Row &row, int column, const QString &why) const {
  fail(Text::tr("%1 has %2 “%3”, %4.")
           .arg(mTable.rowText(row.number), mTable.names()[column],
                Table::cell(row, column).toString().trimmed(), why));
}

std::optional<std::array<WrittenAngle, 2>> PositionColumns::anglesIn(const Table::Row &row,
                                                                     bool mayFail) const {
  if (isMissing(Table::cell(row, mCoordinates[0].column)) ||
      isMissing(Table::cell(row, mCoordinates[1].column)))
    return std::nullopt;
  if (mIsPair) {
    std::optional<WrittenPair> pair = WrittenPair::of(Table::cell(row, mCoordinates[0].column).toString());
    if (!pair && mayFail)
      refuse(row, mCoordinates[0].column,
             Text::tr("which is no pair of coordinates. Correct it, or delete the row"));
    if (pair && (pair->first == Axis::Unknown ? mFirstOfPair : pair->first) == Axis::Latitude)
      std::swap(pair->angles[0], pair->angles[1]);
    return pair ? std::optional(pair->angles) : std::nullopt;
  }
  std::array<WrittenAngle, 2> angles;
  for (std::size_t index = 0; index < 2; ++index) {
    const int column = mCoordinates[index].column;
    const QVariant cell = Table::cell(row, column);
    const std::optional<WrittenAngle> angle = WrittenAngle::of(cell.toString());
    if (!angle && !mayFail)
      return std::nullopt;
    angles[index] = angle.value_or(WrittenAngle());
    // The table knows the decimal mark of a bare number, and has the words for what is none.
    if (!angle || (mayFail && angle->wholeDigits > 0 && angle->hemisphere.axis == Axis::Unknown &&
                   mTable.hasDecimalCommas() && cell.toString().trimmed().back().isDigit())) {
      const double number = mTable.number(row, column);
      angles[index] = {std::abs(number), std::signbit(number), {}, 1};
    }
  }
  return angles;
}

double PositionColumns::degreesOf(WrittenAngle angle, const Coordinate &coordinate,
                                  const Table::Row &row) const {
  if (angle.wholeDigits > 0 && mPacking != Packing::None) {
    const double last = std::fmod(angle.size, 100);
    const double rest = std::floor(angle.size / 100);
    const double minutes = mPacking == Packing::Minutes ? last : std::fmod(rest, 100) + last / 60;
    if (last > 60 || minutes > 60)
      refuse(row, coordinate.column,
             Text::tr("which has no degrees and minutes like the other rows. Write decimal degrees"));
    angle.size = (mPacking == Packing::Minutes ? rest : std::floor(rest / 100)) + minutes / 60;
  }
  angle.size *= coordinate.degreesPerUnit;
  for (const auto &[column, parts] :
       {std::pair(coordinate.minutes, 60), std::pair(coordinate.seconds, 3600)}) {
    const double part = column < 0 ? 0 : mTable.numberOr(row, column, 0);
    angle.hasMinus = angle.hasMinus || part < 0;
    angle.size += std::abs(part) / parts;
  }
  if (coordinate.hemisphere >= 0 && angle.hemisphere.axis == Axis::Unknown) {
    angle.hemisphere = Hemisphere::of(Table::cell(row, coordinate.hemisphere).toString());
    if (angle.hemisphere.axis != coordinate.axis && angle.size != 0)
      refuse(row, coordinate.hemisphere,
             Text::tr("which is no hemisphere. Write %1")
                 .arg(coordinate.axis == Axis::Longitude ? "E or W" : "N or S"));
  } else if (angle.hemisphere.axis != Axis::Unknown && angle.hemisphere.axis != coordinate.axis) {
    refuse(row, coordinate.column,
           Text::tr("which has the letter of the other axis. If the columns are swapped, rename them"));
  }
  if (angle.hemisphere.axis == Axis::Unknown && angle.hasMinus && coordinate.signOfHeader < 0)
    refuse(row, coordinate.column,
           Text::tr("with a minus under a header that says west or south. Keep one of the two"));
  if (angle.hemisphere.axis == Axis::Unknown)
    return angle.hasMinus ? -angle.size : angle.size * coordinate.signOfHeader;
  if (angle.hasMinus && angle.hemisphere.sign > 0 && angle.size > 0)
    refuse(row, coordinate.column, Text::tr("whose minus goes against its hemisphere. Keep one of the two"));
  return angle.size * angle.hemisphere.sign;
}

std::optional<QgsPointXY> PositionColumns::of(const Table::Row &row) const {
  const auto angles = anglesIn(row, true);
  if (!angles)
    return std::nullopt;
  const double x = degreesOf(angles->at(0), mCoordinates[0], row);
  const double y = degreesOf(angles->at(1), mCoordinates[1], row);
  return QgsPointXY(std::abs(x) > 180 && std::abs(x) <= 360 && std::abs(y) <= 90 ? std::remainder(x, 360) : x,
                    y);
}

QString PositionColumns::description() const {
  QStringList used;
  for (const Coordinate &own : mCoordinates) {
    for (const int column : {own.column, own.minutes, own.seconds, own.hemisphere})
      used << (column < 0 ? QString() : mTable.fields().at(column).name());
  }
  used.removeAll({});
  used.removeDuplicates();
  return used.join(", ") + (mPacking != Packing::None         ? Text::tr(" (with minutes after the degrees)")
                            : mFirstOfPair == Axis::Latitude  ? Text::tr(" (latitude first)")
                            : mFirstOfPair == Axis::Longitude ? Text::tr(" (longitude first)")
                                                              : QString());
}

} // namespace tl
