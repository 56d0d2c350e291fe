#pragma once

#include "processing/film/model/film_labels.h"
#include "processing/output/rows/label_rows.h"

namespace tl {

/// The columns and the kind of geometry that the rows of a film's labels have.
struct RowLayout {
  /// These are the fields of the presences. `showingFields` adds those of the showings.
  QgsFields fields;
  /// Those of the fields that hold what the style takes from a feature.
  QgsFields styleFields;
  compat::WkbType geometryType = compat::WkbType::NoGeometry;
};

/// Labels that were built get only the columns that they need.
RowLayout layoutOf(const FilmLabels &labels);
/// Returns the style that draws the labels from their rows.
LabelStyle styleOf(const FilmLabels &labels, const RowLayout &layout);

} // namespace tl
