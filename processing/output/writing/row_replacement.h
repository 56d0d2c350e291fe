#pragma once

#include <qgsvectorlayer.h>

/// Changing some rows of a layer that is open, all or nothing. This is for the thread that owns the layer.
namespace tl {

struct RowReplacement {
  struct Added {
    /// It has the fields of the layer's provider, and its geometry is in the layer's CRS.
    QgsFeature row;
    /// Its position among all rows afterwards, where the format keeps an order. With -1 it comes last.
    int position = -1;
  };

  QgsFeatureIds removed;
  std::vector<Added> added;
};

/// Returns a sentence that says why the layer's rows cannot be replaced just now, or nothing if they can.
QString whyRowsCannotBeReplaced(const QgsVectorLayer &layer);
/// Whether the layer's format cuts long texts.
bool cutsLongTexts(const QgsVectorLayer &layer);
/// Makes the whole replacement, or else fails and leaves the rows as they were. It never touches the style.
void replaceRows(QgsVectorLayer &layer, const RowReplacement &replacement);

} // namespace tl
