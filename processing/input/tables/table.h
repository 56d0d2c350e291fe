#pragma once

#include "processing/input/tables/table_source.h"

namespace tl {

/// A table with its header found and its way of writing numbers settled. Column names match in any letter
/// case and with spaces for underscores. Every error names the row.
class Table {
public:
  using Row = TableSource::Row;

  /// `numeric` lists the columns that hold numbers, where the table has them. Warnings go to `run`, if any.
  Table(TableSource &source, const QStringList &required, const QStringList &numeric, Control control,
        const Run *run);
  /// Gets the names in a row that may be the header, as they are written, and gives the columns that it
  /// needs.
  using Needs = std::function<QStringList(const QStringList &)>;
  /// With the first of these that some row meets. `cure` ends the message if there is none.
  Table(TableSource &source, const std::vector<Needs> &needs, const QString &cure, const Run &run);

  /// The form in which two names of a column are the same.
  static QString matchedName(QString name);

  /// Decides by these columns how numbers are written. Those that are -1 are left out.
  void settleDecimalMark(const std::vector<int> &columns);

  const TableSource &source() const { return mSource; }
  /// The header as it is written.
  const QStringList &header() const { return mHeader; }
  /// Named like the header, but for a column whose name is empty or taken.
  const QgsFields &fields() const { return mFields; }
  /// As they are matched.
  const QStringList &names() const { return mNames; }
  DecimalMark decimalMark() const { return mDecimalMark; }
  /// -1 if there is none.
  int column(const QString &name) const { return int(mNames.indexOf(name)); }

  /// The layer's own, or else those of the columns in which we store a geometry as text.
  QgsCoordinateReferenceSystem crs() const { return mCrs; }
  compat::WkbType geometryType() const { return mGeometryType; }
  bool isGeometry(int column) const { return mAnchor >= 0 && (column == mAnchor || column == mAnchorCrs); }

  /// Skips the title, the header and empty rows.
  void forEachRow(const std::function<void(const Row &)> &visit) const;
  std::vector<Row> firstRows(int count) const;
  QString rowText(qint64 number) const;

  static QVariant cell(const Row &row, int column) { return row.cells.value(column); }
  double number(const Row &row, int column) const;
  /// For a column that may be missing or blank.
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
