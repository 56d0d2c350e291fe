#pragma once

#include "processing/film/edits/edit_row.h"

/// The table of edits that the panel makes. It is a layer in memory whose rows are saved with the project.
namespace tl::editsLayer {

std::unique_ptr<QgsVectorLayer> create();
bool isOne(const QgsMapLayer *layer);
/// Brings back the rows of one that was read from a project. It leaves any other layer alone.
void restore(QgsMapLayer *layer);
/// Returns all its rows, also those that a filter hides.
QgsFeatureList rowsOf(QgsVectorLayer &layer);
/// Has the project save the rows as they are now.
void store(QgsVectorLayer &layer);
/// Gives the layer these rows, which have its fields. Those at the start that it has already are left alone.
void setRows(QgsVectorLayer &layer, const QgsFeatureList &rows);

} // namespace tl::editsLayer
