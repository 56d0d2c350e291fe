#pragma once

#include "processing/film/edits/edit_row.h"

namespace tl {

/// The rows of the table of edits at one moment, with every cell that the user has typed, whether it can be
/// understood or not.
class EditsTable {
public:
  EditsTable() = default;
  /// Takes the rows that the panel's own layer has now.
  explicit EditsTable(QgsVectorLayer &layer);
  /// Copies edits from a table of the user's own, which is never changed.
  explicit EditsTable(const EditRows &edits);

  const QgsFeatureList &rows() const { return mRows; }
  /// Returns the rows that can be understood. Each has its position in the table, counted from 1, as its
  /// number.
  const EditRows &edits() const { return mEdits; }
  /// Returns a sentence about each of the other rows.
  const QStringList &faults() const { return mFaults; }

  /// Whether the layer has just these rows and columns.
  bool isAsIn(QgsVectorLayer &layer) const;
  /// Returns the names of our columns that the user has deleted. Without them, a click would say something
  /// else.
  QStringList missingColumns() const;

  /// Adds the row of a click, and drops the rows of earlier clicks that it says anew or takes back.
  EditsTable with(const EditRow &edit) const;
  EditsTable without(qint64 number) const;

private:
  QgsFeature rowOf(const EditRow &edit) const;
  bool isFromClick(const EditRow &edit) const;
  void understand();

  QgsFields mFields = editFields();
  QgsFeatureList mRows;
  EditRows mEdits;
  QStringList mFaults;
};

} // namespace tl
