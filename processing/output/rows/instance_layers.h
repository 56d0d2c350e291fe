#pragma once

#include "core/model/causes.h"
#include "processing/output/rows/instance_table.h"
#include "processing/output/writing/layer_content.h"

/// The rows of an instance and of its schedule. They refer to the arguments, which must outlive them.
namespace tl {

/// Of PRESENCES or ACTIVITIES, for an instance with these rows.
LayerShape shapeOf(const QgsFields &fields, compat::WkbType geometryType);

LayerContent presenceLayer(const InstanceTable &table);
/// `longestText` is the most bytes in a cell, or 0.
LayerContent conflictLayer(const InstanceTable &table, int longestText);

/// A schedule of a table's instance.
struct Scheduled {
  Showings showings;
  std::vector<Causes> causes; ///< One a showing.
  QStringList edits = {};     ///< The rows of those that are obstacles after the table's own.
};

LayerContent activityLayer(const InstanceTable &table, const Scheduled &scheduled);

} // namespace tl
