#pragma once

#include "processing/input/tables/table_source.h"

namespace tl {

/// This is a table whose header is found and whose way of writing numbers is settled. Column names match in
/// any letter case and with spaces for underscores. Every error names the row.
class Table {
public:
  using Row = TableSource::Row;

  /// The header is the first row that has the `required` columns. `numeric` lists the columns that hold
  /// numbers, where the table has them. Warnings go to `run`, which may be null.
  Table(TableSource &source, const QStringList &required, const QStringList &numeric, Control control,
        const Run *run);
  /// Such a function gets the names in a row that may be the header, as they are written. It returns the
  /// columns that the row must have to be the header.
  using Needs = std::function<QStringList(const QStringList &)>;
  /// Finds the header by the first of the `needs` that some row meets. If none is met, `cure` ends the error
  /// message.
  Table(TableSource &source, const std::vector<Needs> &needs, const QString &cure, const Run &run);

  /// Returns the form in which the names of columns are compared.
  static QString matchedName(QString name);

  /// Decides by these columns how numbers are written. Columns that are -1 are left out.
  void settleDecimalMark(const std::vector<int> &columns);

  const TableSource &source() const { return mSource; }
  /// Returns the header as it is written.
  const QStringList &header() const { return mHeader; }
  /// The fields are named like the header. One whose name is empty or taken is called unnamed_1, unnamed_2
  /// and so on.
  const QgsFields &fields() const { return mFields; }
  /// Returns the names of the columns in the form of `matchedName`.
  const QStringList &names() const { return mNames; }
  DecimalMark decimalMark() const { return mDecimalMark; }
  /// Returns the index of the column with this matched name, or -1 if there is none.
  int column(const QString &name) const { return int(mNames.indexOf(name)); }

  /// Returns the layer's own CRS, or else that of the column in which we store a geometry as text. The same
  /// goes for the type of geometry.
  QgsCoordinateReferenceSystem crs() const { return mCrs; }
  compat::WkbType geometryType() const { return mGeometryType; }
  bool isGeometry(int column) const { return mAnchor >= 0 && (column == mAnchor || column == mAnchorCrs); }

  /// Visits each row but the title, the header and the empty ones.
  void forEachRow(const std::function<void(const Row &)> &visit) const;
  std::vector<Row> firstRows(int count) const;
  /// Returns the words by which a message names a row.
  QString rowText(qint64 number) const;

  static QVariant cell(const Row &row, int column) { return row.cells.value(column); }
  /// Returns the number in a cell, and fails if it holds none.
  double number(const Row &row, int column) const;
  /// Returns the number in a cell, or `fallback` if the column is missing or the cell is blank.
  double numberOr(const Row &row, int column, double fallback) const;
  Time time(const Row &row, int column, double secondsPerUnit = 1) const;

private:
  void load(const Run *run);
  void findHeader(const std::vector<Needs> &choices, const QString &cure);
  bool hasHeader(const Needs &needs, QStringList &missing);
  void forEachRowWhile(const TableSource::Visit &visit) const;
  bool tryHeader(const QStringList &names, const Needs &needs, QStringList &closest);
  void findAnchor();

  TableSource &mSource;
  Control mControl;
  QChar mDelimiter = ',';
  int mRowsToSkip = 0;
  QgsFields mFields;
  QStringList mHeader;
  QStringList mNames;
  int mAnchor = -1;
  int mAnchorCrs = -1;
  QgsCoordinateReferenceSystem mCrs;
  compat::WkbType mGeometryType;
  DecimalMark mDecimalMark = DecimalMark::Unknown;
};

} // namespace tl
