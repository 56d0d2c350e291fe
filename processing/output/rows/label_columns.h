#pragma once

#include "processing/input/tables/table.h"
#include "processing/input/values/values.h"
#include "processing/output/rows/label_rows.h"

namespace tl {

/// Our own columns get our names and types, whatever the file made of them. Other columns pass through.
class LabelColumns {
public:
  explicit LabelColumns(const Table &table) : mTable(table) {
    const QgsFields known = presenceFields({field::kTrackId});
    for (int column = 0; column < table.fields().count(); ++column) {
      QgsField own = table.fields().at(column);
      bool isNumber = false;
      for (const QgsField &ours : known) {
        if (table.column(ours.name()) != column)
          continue;
        isNumber = ours.isNumeric() && ours.name() != field::kLabelId;
        own = isNumber ? ours : own;
        own.setName(ours.name());
      }
      const bool isOfFileAlone = column == table.column("fid") || field::holdsIdsOfStyle(own.name());
      if (!isOfFileAlone && !table.isGeometry(column) && mFields.append(own))
        mColumns.emplace_back(column, isNumber && own.name() != field::kPinned);
    }
  }

  /// Returns the names of those of our columns that hold numbers.
  static QStringList numeric() {
    QStringList names;
    for (const QgsField &known : presenceFields({field::kTrackId})) {
      if (known.isNumeric() && known.name() != field::kLabelId)
        names << known.name();
    }
    return names;
  }

  const QgsFields &fields() const { return mFields; }
  QgsFeature featureOf(const Table::Row &row, const QVariant &id, bool pinned) const {
    QgsAttributes attributes;
    for (const auto &[column, isNumber] : mColumns) {
      const QVariant value = Table::cell(row, column);
      attributes << (!isNumber ? value : isBlank(value) ? QVariant() : mTable.number(row, column));
    }
    QgsFeature feature(mFields);
    feature.setAttributes(attributes);
    feature.setAttribute(field::kLabelId, id);
    feature.setAttribute(field::kPinned, int(pinned));
    feature.setGeometry(row.geometry);
    return feature;
  }

private:
  const Table &mTable;
  QgsFields mFields;
  std::vector<std::pair<int, bool>> mColumns;
};

} // namespace tl
