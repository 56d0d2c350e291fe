#pragma once

#include "processing/output/rows/plan_rows.h"

/// A label whose look changes is one row, which stands for a plain row for each look.
namespace tl {

struct LookRow {
  Time from = 0;
  QgsAttributes cells;
};

/// The first look's cells, with a box that holds all, and `looks` if there are several. `varying` gets the
/// names of the columns in which they differ.
QgsAttributes rowOfLooks(const std::vector<LookRow> &looks, const QgsFields &fields,
                         QSet<QString> *varying = nullptr);
/// Those of a row's looks that hold within a span. `looks` is the row's list of them, and is not empty.
std::vector<LookRow> lookRowsOf(const QgsFeature &row, const QVariantList &looks, Span span);

/// One label for each look, with its `lookSpan`.
PlannedLabels lookByLook(PlannedLabels labels);

} // namespace tl
