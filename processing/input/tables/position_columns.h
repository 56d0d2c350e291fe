#pragma once

#include "processing/input/tables/coordinate_columns.h"
#include "processing/input/tables/position_fields.h"
#include "processing/qgis/feature_expression.h"

#include <qgspointxy.h>

namespace tl {

/// The one reader of a table's positions: from X_FIELD and Y_FIELD, or else from the columns that are
/// guessed.
class PositionColumns {
public:
  /// What a header needs: the given columns, or else two usual ones, or else one with both values.
  static std::vector<Table::Needs> needs(const PositionFields &given);
  /// Settles the table's decimal mark. Fails if the positions could be read two ways.
  PositionColumns(Table &table, const PositionFields &given, QgsExpressionContext context);

  /// Whether the table has the columns of X_FIELD and Y_FIELD.
  bool areGiven() const { return !mGiven.isEmpty(); }
  /// So many rows under the header give units, and no values.
  int unitRows() const { return mUnitRows; }
  QString unitOf(int column) const { return mSample.units.value(column); }
  /// The columns that are used, and how.
  QString description() const;
  /// A sentence for each hint in the table that is not followed.
  const QStringList &doubts() const { return mDoubts; }

  /// Nothing for a row that has none. A longitude up to 360 comes out from -180 to 180.
  std::optional<QgsPointXY> of(const Table::Row &row);

private:
  enum class Packing { None, Minutes, Seconds };

  void chooseColumns();
  void findPair();
  void skipUnits();
  void settleOrder();
  void complete();
  void settlePacking();
  std::vector<int> usedColumns() const;
  /// The cell of the longitude (0) or the latitude (1), or the result of its expression.
  QVariant valueIn(const Table::Row &row, std::size_t index);
  std::optional<std::array<WrittenAngle, 2>> anglesIn(const Table::Row &row, bool mayFail);
  double degreesOf(WrittenAngle angle, std::size_t index, const Table::Row &row);
  [[noreturn]] void refuse(const Table::Row &row, std::size_t index, const QString &why);
  [[noreturn]] void refuseCell(const Table::Row &row, const QString &name, const QVariant &value,
                               const QString &why) const;

  const Table &mTable;
  TableSample mSample;
  PositionFields mGiven; ///< Empty if the table lacks their columns.
  QgsExpressionContext mContext;
  /// Where one is set, its coordinate has no column.
  std::array<FeatureExpression, 2> mExpressions;
  std::array<std::vector<int>, 2> mColumnsOfExpressions;
  /// Whether the expression works on texts, and so gets the cells as they are written.
  std::array<bool, 2> mReadsTexts{};
  BothCoordinates mCoordinates{{{.axis = Axis::Longitude}, {.axis = Axis::Latitude}}};
  bool mIsPair = false;
  Axis mFirstOfPair = Axis::Unknown;
  Packing mPacking = Packing::None;
  int mUnitRows = 0;
  QStringList mDoubts;
};

} // namespace tl
