#pragma once

#include "processing/input/tables/coordinate_columns.h"
#include "processing/input/tables/position_fields.h"
#include "processing/qgis/feature_expression.h"

#include <qgspointxy.h>

namespace tl {

/// This is the one reader of a table's positions. It takes them from X_FIELD and Y_FIELD, or else from the
/// columns that it guesses.
class PositionColumns {
public:
  /// Returns the sets of columns by which a header is recognized, the best first: the given columns, two
  /// usual ones, or one with both coordinates.
  static std::vector<Table::Needs> needs(const PositionFields &given);
  /// Chooses the columns, and settles the table's decimal mark. Fails if the positions could be read two
  /// ways.
  PositionColumns(Table &table, const PositionFields &given, const QgsExpressionContext &context);

  /// Returns whether the table has the columns of X_FIELD and Y_FIELD.
  bool areGiven() const { return !mGiven.isEmpty(); }
  /// Returns how many rows under the header give units, and no values.
  int unitRows() const { return mUnitRows; }
  QString unitOf(int column) const { return mSample.units.value(column); }
  /// Returns the indices of the columns from which the positions are read.
  std::vector<int> usedColumns() const;
  /// Returns a phrase for the log that says which columns are used, and how.
  QString description() const;
  /// Returns a sentence for each hint in the table that is not followed.
  const QStringList &doubts() const { return mDoubts; }

  /// Returns a row's position, or nothing if it has none. A longitude up to 360 comes out between -180 and
  /// 180.
  std::optional<QgsPointXY> of(const Table::Row &row);

private:
  /// Says whether one number holds degrees and minutes, as 4807.038 does, or seconds too, as 480702 does.
  enum class Packing { None, Minutes, Seconds };

  /// Says what happens when a cell cannot be read.
  enum class IfUnreadable { Skip, Fail };

  void chooseColumns();
  void findPair();
  void skipUnits();
  void settleOrder();
  void complete();
  void settlePacking();
  /// Returns the cell of the longitude (index 0) or the latitude (index 1), or the result of its expression.
  QVariant valueIn(const Table::Row &row, std::size_t index);
  std::optional<std::array<WrittenAngle, 2>> anglesIn(const Table::Row &row, IfUnreadable ifUnreadable);
  double degreesOf(WrittenAngle angle, std::size_t index, const Table::Row &row);
  [[noreturn]] void refuse(const Table::Row &row, std::size_t index, const QString &why);
  [[noreturn]] void refuseCell(const Table::Row &row, const QString &name, const QVariant &value,
                               const QString &why) const;

  const Table &mTable;
  TableSample mSample;
  PositionFields mGiven; ///< They are empty if the table lacks the columns that they name.
  QgsExpressionContext mContext;
  /// A coordinate whose expression is set has no column.
  std::array<FeatureExpression, 2> mExpressions;
  std::array<std::vector<int>, 2> mColumnsOfExpressions;
  /// An expression that works on texts gets the cells as they are written, and any other gets numbers.
  std::array<bool, 2> mReadsTexts{};
  BothCoordinates mCoordinates{{{.axis = Axis::Longitude}, {.axis = Axis::Latitude}}};
  /// Both coordinates stand in one column.
  bool mIsPair = false;
  Axis mFirstOfPair = Axis::Unknown;
  Packing mPacking = Packing::None;
  int mUnitRows = 0;
  QStringList mDoubts;
};

} // namespace tl
