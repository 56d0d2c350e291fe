#pragma once

#include "processing/output/rows/label_layout.h"
#include "processing/output/writing/layer_content.h"

/// The layers of an instance and of its schedule. They refer to the labels, which must outlive them.
namespace tl {

/// Returns the shape of PRESENCES or ACTIVITIES for labels with these fields.
LayerShape shapeOf(const QgsFields &fields, compat::WkbType geometryType);

LayerContent presenceLayer(const FilmLabels &labels, const RowLayout &layout);
LayerContent showingLayer(const PlannedLabels &showings, const RowLayout &layout,
                          const QgsCoordinateReferenceSystem &crs);
/// `longestText` is the most bytes that a cell holds, or 0 for no limit.
LayerContent conflictLayer(const FilmLabels &labels, int longestText);

} // namespace tl
