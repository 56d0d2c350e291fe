#pragma once

#include "core/model/span.h"

#include <qgsfeature.h>

/// A label whose look changes is one row. Its column `looks` lists the cells in which the looks differ.
namespace tl {

/// The cells of the row that one look would have alone.
struct LookCells {
  Time from = 0;
  QgsAttributes cells;
};

/// Returns the items of the column `looks`. If `varying` is given, it gets the names of the columns that
/// differ.
QVariantList differencesOf(const std::vector<LookCells> &looks, const QgsFields &fields,
                           QSet<QString> *varying);
/// Returns those of a row's looks that hold within a span. `looks` has the items of its column, and is not
/// empty.
std::vector<LookCells> lookCellsOf(const QgsFeature &row, const QVariantList &looks, Span span);

} // namespace tl
