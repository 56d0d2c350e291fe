#pragma once

#include "processing/film/film.h"
#include "processing/output/writing/row_replacement.h"

namespace tl {

/// A change to the rows of a Labels layer.
struct LabelRowsChange {
  /// A label has only one showing at a time, so its id and a moment name a row in every format.
  struct RowName {
    QString labelId;
    Time moment = 0;
  };

  std::vector<RowName> removed;
  std::vector<RowReplacement::Added> added;
};

/// Returns the change that turns the layer's rows of one film into those of the other. Rows that are the same
/// in both are no part of it, and a new row gets the cells that the user has given its label in columns of
/// their own, in the layer or else in `removedRows`. A text that the user has corrected stays too. Fails if
/// the layer lacks a column that a new row needs.
LabelRowsChange changeBetween(const Film &before, const Film &after, const QgsVectorLayer &layer,
                              const QgsFeatureList &removedRows = {});

/// Makes the whole change, or else fails and leaves the layer as it was. Returns the change that takes it
/// back, which has the very rows that were removed.
LabelRowsChange applyChange(const LabelRowsChange &change, QgsVectorLayer &layer);

/// Returns the names of the columns that the user has added to a Labels layer.
QStringList usersColumnsOf(const QgsVectorLayer &layer);

/// Returns a text that differs whenever the layer has other showings, whatever else its rows say.
QString showingsSignatureOf(const QgsVectorLayer &layer);

} // namespace tl
