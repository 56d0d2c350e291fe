#pragma once

#include "core/model/schedule.h"
#include "processing/basics/animation.h"
#include "processing/writing/layer_content.h"

/// The rows of each of our layers. They refer to the arguments, which must outlive them.
namespace tl {

/// Of PRESENCES or ACTIVITIES, for an instance with these rows.
LayerShape shapeOf(const QgsFields &fields, compat::WkbType geometryType);

/// `longestText` is the most bytes in a cell, or 0.
LayerContent cameraLayer(const MapCamera &camera, int longestText);
LayerContent presenceLayer(const InstanceTable &table);
LayerContent conflictLayer(const InstanceTable &table, int longestText);
LayerContent activityLayer(const InstanceTable &table, const Showings &showings, const Rules &rules);

} // namespace tl
