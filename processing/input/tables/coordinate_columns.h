#pragma once

#include "processing/input/tables/table.h"
#include "processing/input/values/header.h"
#include "processing/input/values/written_angle.h"

/// The guesses at which columns of a table hold a position, and in what way. Each starts from the words of a
/// header, and is checked against the values.
namespace tl {

/// Where a longitude or a latitude stands. Columns are -1 where there are none.
struct CoordinateColumns {
  Axis axis = Axis::Unknown;
  int column = -1;
  int minutes = -1;
  int seconds = -1;
  int hemisphere = -1;
  int signOfHeader = 1;
  double degreesPerUnit = 1;
  QString unit = {}; ///< For the log; empty for degrees.

  bool operator==(const CoordinateColumns &) const = default;
};
/// The longitude, and then the latitude.
using BothCoordinates = std::array<CoordinateColumns, 2>;

/// The first rows of a table.
struct TableSample {
  const Table &table;
  std::vector<Table::Row> rows;
  QHash<int, QString> units = {}; ///< By column, from a row under the header.

  /// With the column's unit in brackets.
  Header header(int column) const;
  /// Whether each value of a column passes a test, and there is one.
  bool holdsOnly(int column, const std::function<bool(const QVariant &)> &passes) const;
  bool holdsAny(int column, const std::function<bool(const QVariant &)> &passes) const;
};

/// Blank, or a word such as NA.
bool isMissingCoordinate(const QVariant &cell);
/// Whether a cell gives the unit of a coordinate, and no value.
bool isUnitOfCoordinate(const QString &text);

/// The columns that are named like that coordinate, the likeliest first.
std::vector<int> columnsNamedFor(Axis axis, const QStringList &header);
/// Those that are named as if they held both values.
std::vector<int> columnsNamedForPair(const QStringList &header);

struct LikeliestColumns {
  /// The longitude and the latitude that go together best.
  std::array<int, 2> best;
  /// Another pair that is just as likely and is about something else, as dest_lon is beside origin_lon.
  std::optional<std::array<int, 2>> rival;
};
/// Chooses among the candidates for the longitude and those for the latitude.
LikeliestColumns likeliestColumns(const std::array<std::vector<int>, 2> &candidates,
                                  const TableSample &sample);

/// Adds what the headers and the other columns say of two columns: units, hemispheres, minutes and seconds.
/// Returns a sentence for each such hint that is not followed.
QStringList completeCoordinates(BothCoordinates &coordinates, const TableSample &sample);

} // namespace tl
