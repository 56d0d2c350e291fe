#pragma once

#include "tests/support/qgis_session.h"

namespace tl::test::combinations {

/// A presence or a showing, read from its file by QGIS alone.
struct StoredRow {
  int label = 0;
  QString text; ///< In lower case, as a style may change the case of a name.
  Span span;
  Box box;
  bool isPinned = false;
  bool floats = false;
  SpanSet idle = {}; ///< When the label hangs out of the view.
};

using StoredRows = std::vector<StoredRow>;

/// From a text such as `0..0.5 9.2..10`.
inline SpanSet spansIn(const QString &text) {
  SpanSet spans;
  for (const QString &span : text.split(' ', Qt::SkipEmptyParts))
    spans.push_back(
        {fromSeconds(span.section("..", 0, 0).toDouble()), fromSeconds(span.section("..", 1).toDouble())});
  return spans;
}

inline StoredRows rowsIn(const QString &path) {
  const QgsVectorLayer layer(path);
  StoredRows rows;
  for (const QgsFeature &row : featuresOf(&layer))
    rows.push_back(
        {.label = row.attribute(field::kLabelId).toInt(),
         .text = row.attribute(field::kText).toString().simplified().toLower(),
         .span = spanIn(row),
         .box = boxIn(row),
         .isPinned = row.attribute(field::kPinned).toBool(),
         .floats = !row.attribute(field::kOffsets).isNull() || !row.attribute(field::kOffsetsId).isNull(),
         .idle = spansIn(row.attribute(field::kIdle).toString())});
  return rows;
}

inline StoredRows rowsNamed(const QString &name, const StoredRows &rows, Span during = Span::always()) {
  StoredRows found;
  std::ranges::copy_if(rows, std::back_inserter(found), [&](const StoredRow &row) {
    return row.text == name.toLower() && row.span.overlaps(during);
  });
  return found;
}

} // namespace tl::test::combinations
