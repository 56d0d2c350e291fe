#pragma once

#include "processing/film/edits/built_film.h"
#include "processing/film/edits/edited_table.h"

namespace tl {

/// A built film with its index, which all its revisions share.
struct IndexedFilm {
  IndexedFilm(std::shared_ptr<const BuiltFilm> built, const QgsCoordinateTransformContext &transforms)
      : film(std::move(built)), index(film->table, transforms) {}

  std::shared_ptr<const BuiltFilm> film;
  LabelIndex index;
};

/// A film's labels under one list of edits. It is made on any thread, and never changed.
struct Revision {
  /// Keeps all it can of `before`, or of `wanted` where that is given. Throws Cancelled.
  Revision(std::shared_ptr<const IndexedFilm> indexed, EditRows edits, const Showings &before,
           const std::optional<Showings> &wanted, const Control &control);

  const BuiltFilm &film() const { return *source->film; }
  const LabelIndex &index() const { return source->index; }

  std::shared_ptr<const IndexedFilm> source;
  EditedTable edited;
  Showings showings;
  QgsFeatureList rows;  ///< Of the Labels layer, one a showing.
  PlannedLabels labels; ///< Likewise.
  std::vector<Change> changes;
};

/// Makes a Labels layer hold a revision's rows, and touches only those that differ. With `isWhole` it
/// replaces all, and the style too. Returns what went wrong, in which case the layer has the rows that it
/// had.
QString writeRevision(const Revision &revision, QgsVectorLayer &layer, bool isWhole);

} // namespace tl
