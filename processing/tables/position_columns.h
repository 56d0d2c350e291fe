#pragma once

#include "processing/tables/table.h"
#include "processing/values/written_angle.h"

#include <qgspointxy.h>

namespace tl {

/// The one reader of a table's positions. Names tell which columns hold them, and the values how.
class PositionColumns {
public:
  /// What a header needs: two columns, or else one with both values.
  static std::vector<Table::Needs> needs();
  /// Fails if the positions could be read two ways.
  explicit PositionColumns(const Table &table);

  /// So many rows under the header give units, and no values.
  int unitRows() const { return mUnitRows; }
  QString unitOf(int column) const { return mUnits.value(column); }
  /// The columns that are used, and how.
  QString description() const;

  /// Nothing for a row that has none. A longitude up to 360 comes out from -180 to 180.
  std::optional<QgsPointXY> of(const Table::Row &row) const;

private:
  enum class Packing { None, Minutes, Seconds };
  /// Columns are -1 where there are none.
  struct Coordinate {
    Axis axis = Axis::Unknown;
    int column = -1;
    int minutes = -1;
    int seconds = -1;
    int hemisphere = -1;
    int signOfHeader = 1;
    double degreesPerUnit = 1;
  };
  using Rows = std::vector<Table::Row>;

  void skipUnits(Rows &rows, const std::vector<int> &columns);
  void findPair(Rows &rows);
  void settleOrder();
  void findParts(Coordinate &coordinate, const Rows &rows) const;
  void findHemispheres(const Rows &rows);
  void settlePacking(const Rows &rows);
  std::optional<std::array<WrittenAngle, 2>> anglesIn(const Table::Row &row, bool mayFail) const;
  double degreesOf(WrittenAngle angle, const Coordinate &coordinate, const Table::Row &row) const;
  [[noreturn]] void refuse(const Table::Row &row, int column, const QString &why) const;

  const Table &mTable;
  std::array<Coordinate, 2> mCoordinates{{{Axis::Longitude}, {Axis::Latitude}}};
  bool mIsPair = false;
  Axis mFirstOfPair = Axis::Unknown;
  Packing mPacking = Packing::None;
  int mUnitRows = 0;
  QHash<int, QString> mUnits;
};

} // namespace tl
