#include "processing/input/tables/position_columns.h"

#include "processing/input/values/given_field.h"

#include <qgsexpressionfunction.h>

namespace tl {
namespace {

/// This many rows tell how a table is written. Each later one is checked against that.
constexpr int kSampledRows = 500;
constexpr std::array kAxes{Axis::Longitude, Axis::Latitude};

/// Returns the name of the likeliest column for an axis. If there is none, it returns the name that one
/// should have.
QString nameOfColumnFor(Axis axis, const QStringList &header) {
  const std::vector<int> columns = columnsNamedFor(axis, header);
  if (!columns.empty())
    return header[columns.front()];
  return axis == Axis::Longitude ? "longitude" : "latitude";
}

/// Returns the columns that the given fields need, and the guessed column for an axis that is not given.
QStringList columnsNeededFor(const PositionFields &given, const QStringList &header) {
  QStringList columns = given.columnsNeededIn(header);
  for (std::size_t index = 0; index < 2; ++index) {
    if (given.texts[index].isEmpty())
      columns << nameOfColumnFor(kAxes[index], header);
  }
  return columns;
}

bool usesTextFunction(const QString &expression) {
  return std::ranges::any_of(QgsExpression(expression).referencedFunctions(), [](const QString &name) {
    const int function = QgsExpression::functionIndex(name);
    return name == "string_to_array" ||
           (function >= 0 && QgsExpression::Functions()[function]->groups().contains("String"));
  });
}

} // namespace

std::vector<Table::Needs> PositionColumns::needs(const PositionFields &given) {
  std::vector<Table::Needs> choices;
  if (!given.isEmpty())
    choices.emplace_back([given](const QStringList &header) { return columnsNeededFor(given, header); });
  choices.emplace_back([](const QStringList &header) { return columnsNeededFor({}, header); });
  choices.emplace_back([](const QStringList &header) {
    const std::vector<int> columns = columnsNamedForPair(header);
    return QStringList{columns.empty() ? "position" : header[columns.front()]};
  });
  return choices;
}

PositionColumns::PositionColumns(Table &table, const PositionFields &given,
                                 const QgsExpressionContext &context)
    : mTable(table), mSample{.table = table, .rows = table.firstRows(kSampledRows)}, mContext(context) {
  const auto isThere = [&](const QString &name) { return table.column(Table::matchedName(name)) >= 0; };
  if (std::ranges::all_of(columnsNeededFor(given, table.header()), isThere))
    mGiven = given;
  mContext.setFields(table.fields());
  chooseColumns();
  skipUnits();
  if (mIsPair) {
    settleOrder();
  } else {
    complete();
    table.settleDecimalMark(usedColumns());
  }
  settlePacking();
}

void PositionColumns::chooseColumns() {
  std::array<std::vector<int>, 2> candidates;
  for (std::size_t index = 0; index < 2; ++index) {
    const QString &text = mGiven.texts[index];
    if (text.isEmpty()) {
      candidates[index] = columnsNamedFor(kAxes[index], mTable.header());
      continue;
    }
    const int named = mTable.column(Table::matchedName(text));
    const int column = named >= 0 ? named : fieldNamedBy(text, mTable.fields());
    candidates[index] = {column};
    if (column >= 0)
      continue;
    mExpressions[index] = {text, PositionFields::kParameters[index], mTable.source().name(), mContext};
    mReadsTexts[index] = usesTextFunction(text);
    for (const QString &name : fieldsUsedBy(text))
      mColumnsOfExpressions[index].push_back(mTable.column(Table::matchedName(name)));
  }
  if (candidates[0].empty() || candidates[1].empty()) {
    findPair();
  } else {
    const auto [best, rival] = likeliestColumns(candidates, mSample);
    mCoordinates[0].column = best[0];
    mCoordinates[1].column = best[1];
    if (const QStringList &header = mTable.header(); rival)
      mDoubts << Text::tr(
                     "The positions are taken from “%1” and “%2”, though “%3” and “%4” hold positions too.")
                     .arg(header[best[0]], header[best[1]], header[rival->at(0)], header[rival->at(1)]);
  }
  mIsPair = mCoordinates[0].column >= 0 && mCoordinates[0].column == mCoordinates[1].column;
}

void PositionColumns::findPair() {
  const std::vector<int> columns = columnsNamedForPair(mTable.header());
  int mostPairs = 0;
  for (const int column : columns) {
    const auto pairs = int(std::ranges::count_if(mSample.rows, [&](const Table::Row &row) {
      return WrittenPair::of(Table::cell(row, column).toString()).has_value();
    }));
    if (pairs > mostPairs) {
      mostPairs = pairs;
      mCoordinates[0].column = mCoordinates[1].column = column;
    }
  }
  if (mostPairs == 0)
    fail(Text::tr("“%1” has no column longitude, latitude, and its column %2 holds no pairs of them. %3")
             .arg(mTable.source().name(), mTable.header().value(columns.empty() ? -1 : columns.front()),
                  PositionFields::cure()));
}

std::vector<int> PositionColumns::usedColumns() const {
  std::vector<int> columns = mColumnsOfExpressions[0];
  std::ranges::copy(mColumnsOfExpressions[1], std::back_inserter(columns));
  for (const CoordinateColumns &own : mCoordinates)
    columns.insert(columns.end(), {own.column, own.minutes, own.seconds, own.hemisphere});
  std::erase(columns, -1);
  return columns;
}

void PositionColumns::skipUnits() {
  constexpr int kMostUnitRows = 3;
  const std::vector<int> columns = usedColumns();
  const auto holdsUnits = [&](const Table::Row &row) {
    QStringList texts;
    for (const int column : columns) {
      if (!isMissingCoordinate(Table::cell(row, column)))
        texts << Table::cell(row, column).toString();
    }
    return !texts.isEmpty() && std::ranges::all_of(texts, [&](const QString &text) {
      // Under the units, a logger may say how it sampled.
      return isUnitOfCoordinate(text) ||
             (mUnitRows > 0 && std::ranges::none_of(text, [](QChar letter) { return letter.isDigit(); }));
    });
  };
  std::vector<Table::Row> &rows = mSample.rows;
  while (mUnitRows < kMostUnitRows && !rows.empty() && holdsUnits(rows.front())) {
    if (mUnitRows == 0) {
      for (int column = 0; column < mTable.header().size(); ++column)
        mSample.units[column] = Table::cell(rows.front(), column).toString().trimmed();
    }
    ++mUnitRows;
    rows.erase(rows.begin());
  }
}

/// Decides which angle of a pair is the latitude: by the header, by values that are too large for a latitude,
/// or by the table's source.
void PositionColumns::settleOrder() {
  const int column = mCoordinates[0].column;
  const Header header = mSample.header(column);
  if (header.says(Word::Latitude) && header.says(Word::Longitude)) {
    mFirstOfPair =
        header.indexOf(Word::Latitude) < header.indexOf(Word::Longitude) ? Axis::Latitude : Axis::Longitude;
    return;
  }
  std::array<int, 2> beyondPole{};
  std::optional<Table::Row> example;
  mTable.forEachRow([&](const Table::Row &row) {
    const std::optional<WrittenPair> pair = WrittenPair::of(Table::cell(row, column).toString());
    if (!pair || pair->first != Axis::Unknown)
      return;
    if (!example)
      example = row;
    // A pair with both angles out of range tells nothing. Receivers with no fix write such pairs.
    if ((pair->angles[0].size > 90) != (pair->angles[1].size > 90))
      ++beyondPole[pair->angles[0].size > 90 ? 0 : 1];
  });
  const auto tellsOfSource = [](const QString &name) {
    return Header(name).isJust(Word::LatitudeFirstSource);
  };
  // One value far off may be a stray fix, which must not turn all the others round. So one order needs over
  // ten times the evidence of the other.
  if (std::max(beyondPole[0], beyondPole[1]) > 1 + 10 * std::min(beyondPole[0], beyondPole[1]))
    mFirstOfPair = beyondPole[0] > beyondPole[1] ? Axis::Longitude : Axis::Latitude;
  else if (std::ranges::any_of(mTable.header(), tellsOfSource))
    mFirstOfPair = Axis::Latitude;
  else if (example)
    refuse(*example, 0,
           Text::tr("which may have the latitude or the longitude first. Name the column lat_lon or lon_lat "
                    "to say which"));
}

/// A column that the user has named is read as it stands, whatever its header and its neighbours suggest.
void PositionColumns::complete() {
  BothCoordinates guessed = mCoordinates;
  const QStringList doubts = completeCoordinates(guessed, mSample);
  if (mGiven.texts[0].isEmpty() || mGiven.texts[1].isEmpty())
    mDoubts << doubts;
  for (std::size_t index = 0; index < 2; ++index) {
    if (mGiven.texts[index].isEmpty())
      mCoordinates[index] = guessed[index];
    else if (mCoordinates[index].column >= 0 && guessed[index] != mCoordinates[index])
      mDoubts << Text::tr("“%1” is read as it stands, since %2 names it, though the table seems to give it a "
                          "hemisphere, minutes or a unit.")
                     .arg(mTable.header()[mCoordinates[index].column], PositionFields::kParameters[index]);
  }
}

/// Receivers write 48° 07.038' as 4807.038. That is believed only beside a hemisphere, or if the header says
/// so.
void PositionColumns::settlePacking() {
  const CoordinateColumns &latitude = mCoordinates[1];
  const bool isSaidByTable =
      latitude.hemisphere >= 0 ||
      (mGiven.texts[1].isEmpty() && mSample.header(latitude.column).says(Word::PackedMinutes));
  // An expression's numbers are degrees, and it must not fail on a row that a filter leaves out.
  if (mExpressions[0].isSet() || mExpressions[1].isSet())
    return;
  std::map<Packing, int> votes{{Packing::None, 0}};
  for (const Table::Row &row : mSample.rows) {
    const auto angles = anglesIn(row, IfUnreadable::Skip);
    if (!angles || (angles->at(0).size == 0 && angles->at(1).size == 0))
      continue;
    const auto &[x, y] = *angles;
    const bool isSaid = y.hemisphere.axis != Axis::Unknown || isSaidByTable;
    // Three digits alone are not taken for minutes, since storm archives write tenths of a degree, as in
    // 140N.
    const bool hasMinutes =
        y.wholeDigits == 4 || (y.size != std::floor(y.size) && (y.wholeDigits == 3 || x.wholeDigits > 3) &&
                               y.wholeDigits < 4 && (y.size > 90 || x.size > 360));
    const bool hasSeconds = y.wholeDigits == 6 && x.wholeDigits >= 6 && x.wholeDigits <= 7;
    if (!isSaid || latitude.degreesPerUnit != 1 || !(hasMinutes || hasSeconds))
      ++votes[Packing::None];
    else
      ++votes[hasMinutes ? Packing::Minutes : Packing::Seconds];
  }
  mPacking = std::ranges::max_element(votes, {}, [](const auto &vote) { return vote.second; })->first;
}

void PositionColumns::refuseCell(const Table::Row &row, const QString &name, const QVariant &value,
                                 const QString &why) const {
  fail(Text::tr("%1 has %2 “%3”, %4. %5")
           .arg(mTable.rowText(row.number), name, value.toString().trimmed(), why, PositionFields::cure()));
}

void PositionColumns::refuse(const Table::Row &row, std::size_t index, const QString &why) {
  refuseCell(row, mTable.header().value(mCoordinates[index].column, PositionFields::kParameters[index]),
             valueIn(row, index), why);
}

QVariant PositionColumns::valueIn(const Table::Row &row, std::size_t index) {
  if (!mExpressions[index].isSet())
    return Table::cell(row, mCoordinates[index].column);
  QgsFeature feature(mTable.fields(), row.number);
  for (int column = 0; column < mTable.fields().count(); ++column) {
    const QVariant cell = Table::cell(row, column);
    if (isMissingCoordinate(cell))
      continue;
    // In QGIS's expressions, a plus joins two texts, and a text with a decimal comma is no number.
    if (const std::optional<double> number =
            mReadsTexts[index] ? std::nullopt : parseNumber(cell, mTable.decimalMark()))
      feature.setAttribute(column, *number);
    else
      feature.setAttribute(column, isText(cell) ? cell.toString().trimmed() : cell);
  }
  // Some of QGIS's operators fail on an empty cell, where a row simply has no position.
  const auto isEmpty = [&](int column) { return feature.attribute(column).isNull(); };
  if (!mColumnsOfExpressions[index].empty() && std::ranges::all_of(mColumnsOfExpressions[index], isEmpty))
    return {};
  mContext.setFeature(feature);
  return mExpressions[index].value(mContext);
}

std::optional<std::array<WrittenAngle, 2>> PositionColumns::anglesIn(const Table::Row &row,
                                                                     IfUnreadable ifUnreadable) {
  const bool mayFail = ifUnreadable == IfUnreadable::Fail;
  const std::array values{valueIn(row, 0), valueIn(row, 1)};
  if (std::ranges::any_of(values, isMissingCoordinate))
    return std::nullopt;
  if (mIsPair) {
    std::optional<WrittenPair> pair = WrittenPair::of(values[0].toString());
    if (!pair && mayFail)
      refuse(row, 0, Text::tr("which is no pair of coordinates. Correct it, or delete the row"));
    if (pair && (pair->first == Axis::Unknown ? mFirstOfPair : pair->first) == Axis::Latitude)
      std::swap(pair->angles[0], pair->angles[1]);
    return pair ? std::optional(pair->angles) : std::nullopt;
  }
  std::array<WrittenAngle, 2> angles;
  for (std::size_t index = 0; index < 2; ++index) {
    std::optional<WrittenAngle> angle = WrittenAngle::of(values[index].toString());
    // A large number may have groups of thousands, which the table's decimal mark tells.
    const std::optional<double> number =
        parseNumber(values[index], mExpressions[index].isSet() ? DecimalMark::Unknown : mTable.decimalMark());
    const bool hasPointsAsGroups =
        mTable.decimalMark() == DecimalMark::Comma && angle && angle->size != std::abs(number.value_or(0));
    if (number && (!angle || hasPointsAsGroups))
      angle = WrittenAngle{.size = std::abs(*number), .hasMinus = std::signbit(*number), .wholeDigits = 1};
    if (!angle && mayFail)
      refuse(row, index, Text::tr("which is no number and no angle. Correct it, or delete the row"));
    if (!angle)
      return std::nullopt;
    angles[index] = *angle;
  }
  return angles;
}

double PositionColumns::degreesOf(WrittenAngle angle, std::size_t index, const Table::Row &row) {
  const CoordinateColumns &coordinate = mCoordinates[index];
  if (angle.wholeDigits > 0 && mPacking != Packing::None) {
    const double last = std::fmod(angle.size, 100);
    const double rest = std::floor(angle.size / 100);
    const double minutes = mPacking == Packing::Minutes ? last : std::fmod(rest, 100) + last / 60;
    if (last > 60 || minutes > 60)
      refuse(row, index,
             Text::tr("which has no degrees and minutes like the other rows. Write decimal degrees"));
    angle.size = (mPacking == Packing::Minutes ? rest : std::floor(rest / 100)) + minutes / 60;
  }
  angle.size *= coordinate.degreesPerUnit;
  for (const auto &[column, parts] :
       {std::pair(coordinate.minutes, 60), std::pair(coordinate.seconds, 3600)}) {
    const QVariant cell = Table::cell(row, column);
    const std::optional<double> part = isBlank(cell) ? 0 : parseDecimal(cell.toString());
    if (!part)
      refuseCell(row, mTable.header()[column], cell,
                 Text::tr("which is no number. Correct it, or delete the row"));
    angle.hasMinus = angle.hasMinus || *part < 0;
    angle.size += std::abs(*part) / parts;
  }
  if (coordinate.hemisphere >= 0 && angle.hemisphere.axis == Axis::Unknown) {
    const QVariant cell = Table::cell(row, coordinate.hemisphere);
    angle.hemisphere = Hemisphere::of(cell.toString());
    if (angle.hemisphere.axis != coordinate.axis && angle.size != 0)
      refuseCell(row, mTable.header()[coordinate.hemisphere], cell,
                 Text::tr("which is no hemisphere. Write %1")
                     .arg(coordinate.axis == Axis::Longitude ? "E or W" : "N or S"));
  } else if (angle.hemisphere.axis != Axis::Unknown && angle.hemisphere.axis != coordinate.axis) {
    refuse(row, index, Text::tr("which has the letter of the other axis, so the columns may be swapped"));
  }
  if (angle.hemisphere.axis == Axis::Unknown && angle.hasMinus && coordinate.signOfHeader < 0)
    refuse(row, index, Text::tr("with a minus under a header that says west or south. Keep one of the two"));
  if (angle.hemisphere.axis == Axis::Unknown)
    return angle.hasMinus ? -angle.size : angle.size * coordinate.signOfHeader;
  if (angle.hasMinus && angle.hemisphere.sign > 0 && angle.size > 0)
    refuse(row, index, Text::tr("whose minus goes against its hemisphere. Keep one of the two"));
  return angle.size * angle.hemisphere.sign;
}

std::optional<QgsPointXY> PositionColumns::of(const Table::Row &row) {
  const auto angles = anglesIn(row, IfUnreadable::Fail);
  if (!angles)
    return std::nullopt;
  const double x = degreesOf(angles->at(0), 0, row);
  const double y = degreesOf(angles->at(1), 1, row);
  return QgsPointXY(std::abs(x) > 180 && std::abs(x) <= 360 && std::abs(y) <= 90 ? std::remainder(x, 360) : x,
                    y);
}

QString PositionColumns::description() const {
  QStringList used;
  for (std::size_t index = 0; index < 2; ++index) {
    const CoordinateColumns &own = mCoordinates[index];
    QString main = own.column < 0 ? mGiven.texts[index] : mTable.fields().at(own.column).name();
    if (!own.unit.isEmpty())
      main += Text::tr(" in %1").arg(own.unit);
    if (own.signOfHeader < 0)
      main += own.axis == Axis::Longitude ? Text::tr(" as west") : Text::tr(" as south");
    used << main;
    for (const auto &[column, role] : {std::pair(own.minutes, Text::tr("%1 as its minutes")),
                                       std::pair(own.seconds, Text::tr("%1 as its seconds")),
                                       std::pair(own.hemisphere, Text::tr("%1 as its hemisphere"))}) {
      if (column >= 0)
        used << role.arg(mTable.fields().at(column).name());
    }
  }
  used.removeDuplicates();
  QString columns = used.join(", ");
  if (mPacking != Packing::None)
    return columns + Text::tr(" (with minutes after the degrees)");
  if (mFirstOfPair == Axis::Latitude)
    return columns + Text::tr(" (latitude first)");
  if (mFirstOfPair == Axis::Longitude)
    return columns + Text::tr(" (longitude first)");
  return columns;
}

} // namespace tl
