#pragma once

#include "processing/animation/layer_fields.h"
#include "processing/output/rows/planned_label.h"

namespace tl {

/// The one writer and reader of planned labels as rows.
class PlanRows {
public:
  /// Those that all presences have, and those of the others that are named.
  static QgsFields presenceFields(const QStringList &optional = {});
  /// Those of presences, with what a showing has besides.
  static QgsFields showingFields(const QgsFields &ofPresences);

  /// Of these fields, it heeds only the named ones, if any are.
  explicit PlanRows(const QgsFields &fields, const QStringList &only = {});

  /// Leaves the cells alone that it does not heed.
  void write(const PlannedLabel &label, QgsAttributes &cells) const;
  PlannedLabel read(const QgsFeature &row) const;

private:
  std::vector<int> mIndices; ///< In the fields, for each of our columns; -1 if it is not heeded.
};

PlannedLabels readPlan(const QgsFeatureList &rows, const QStringList &only = {});

/// Where any label moves, each row is a line whose Z is the animation's seconds: Z survives every format.
QgsGeometry geometryOf(const PlannedLabel &label, bool asLine);

/// How far beyond the view, in planned pixels, an anchor can lie whose label is still seen. QGIS draws no
/// label whose anchor is outside the extent, so this much more must be rendered for labels to slide in.
QSize labelMargin(const PlannedLabels &labels);

} // namespace tl
