#pragma once

#include "processing/input/tables/table.h"
#include "processing/input/values/header.h"
#include "processing/input/values/written_angle.h"

/// These functions guess which columns of a table hold a position, and in what way. Each guess starts from
/// the words of a header, and is checked against the values.
namespace tl {

/// Says where a longitude or a latitude stands in a table. A column that the table lacks is -1.
struct CoordinateColumns {
  Axis axis = Axis::Unknown;
  int column = -1;
  int minutes = -1;
  int seconds = -1;
  int hemisphere = -1;
  /// This is -1 if the header says that the values are south or west.
  int signOfHeader = 1;
  double degreesPerUnit = 1;
  QString unit = {}; ///< This names the unit in the log. It is empty for degrees.

  bool operator==(const CoordinateColumns &) const = default;
};
/// The longitude comes first, and the latitude second.
using BothCoordinates = std::array<CoordinateColumns, 2>;

/// Holds the first rows of a table, against which the guesses are checked.
struct TableSample {
  const Table &table;
  std::vector<Table::Row> rows;
  /// These are the units that a row under the header gives, by column.
  QHash<int, QString> units = {};

  /// Returns a column's header, with the unit from the row under it in brackets.
  Header header(int column) const;
  /// Returns whether a column has values, and each passes a test. Missing coordinates do not count as values.
  bool holdsOnly(int column, const std::function<bool(const QVariant &)> &passes) const;
  bool holdsAny(int column, const std::function<bool(const QVariant &)> &passes) const;
};

/// Returns whether a cell is blank, or has a word such as NA.
bool isMissingCoordinate(const QVariant &cell);
/// Returns whether a cell gives the unit of a coordinate, and no value.
bool isUnitOfCoordinate(const QString &text);

/// Returns the columns that are named like that coordinate, the likeliest first.
std::vector<int> columnsNamedFor(Axis axis, const QStringList &header);
/// Returns the columns that are named as if they held both coordinates.
std::vector<int> columnsNamedForPair(const QStringList &header);

struct LikeliestColumns {
  /// These are the columns of the longitude and the latitude that go together best.
  std::array<int, 2> best;
  /// This pair is just as likely and is about something else, as dest_lon is beside origin_lon.
  std::optional<std::array<int, 2>> rival;
};
/// Chooses among the candidates for the longitude and those for the latitude.
LikeliestColumns likeliestColumns(const std::array<std::vector<int>, 2> &candidates,
                                  const TableSample &sample);

/// Adds what the headers and the other columns say of two columns: units, hemispheres, minutes and seconds.
/// Returns a sentence for each such hint that is not followed.
QStringList completeCoordinates(BothCoordinates &coordinates, const TableSample &sample);

} // namespace tl
