#pragma once

#include "processing/film/edits/edit_row.h"
#include "processing/output/rows/instance_table.h"
#include "processing/output/rows/plan_rows.h"
#include "processing/qgis/map_crs.h"

namespace tl {

/// Where a label lies at one of its places.
struct Stand {
  Point anchor;
  Point
      centre; ///< Pixels from the anchor: on the screen, or for a turning label on a map that is not turned.
  /// Of a level label, its centre in half sizes of its box. Of a turning one, y says on which side of its
  /// line.
  Point direction;
  bool turns = false;

  static Stand of(const PlannedLabel &label, Time time);
};

/// Finds the labels of a table by what they are known by.
class LabelIndex {
public:
  /// The table must outlive this.
  LabelIndex(const InstanceTable &table, const QgsCoordinateTransformContext &transforms);

  const InstanceTable &table() const { return mTable; }
  const Instance &instance() const { return mTable.instance; }
  /// Several where its looks or its sites differ.
  const std::vector<LabelFacts> &factsOf(int label) const { return mFacts[label]; }
  /// The same for the labels of one name, and for no others.
  QString nameOf(int label) const;
  /// Its labels, name by name.
  std::vector<std::vector<int>> namesIn(const EditRow &row) const;
  PlannedLabel rowOf(int presence) const { return mReader.read(mTable.rows[presence]); }
  Point toMap(Point lonLat) const { return mFromDegrees.toMap(lonLat); }

private:
  const InstanceTable &mTable;
  MapProjection mFromDegrees;
  PlanRows mReader;
  std::vector<std::vector<LabelFacts>> mFacts;
};

/// Of a row of presences or showings: one for each text or feature of its looks.
std::vector<LabelFacts> factsIn(const QgsFeature &row);

} // namespace tl
