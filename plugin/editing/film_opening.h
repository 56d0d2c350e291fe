#pragma once

#include "plugin/editing/edits_table.h"
#include "plugin/editing/stored_requests.h"
#include "processing/film/film.h"
#include "processing/film/film_sources.h"

namespace tl {

/// Finds the film that a stored Labels layer stands for. It is made on the window's thread, and does its work
/// on another. It changes nothing.
class FilmOpening {
public:
  /// `planned` is the film of the run that made the labels. If that is null, the labels are built again from
  /// the request's layers. If `edits` is nothing, they are read from the request's table. Fails as a run
  /// would.
  FilmOpening(const StoredRequest &stored, QgsVectorLayer &labels, const QgsVectorLayer &camera,
              std::shared_ptr<const Film> planned, std::optional<EditsTable> edits);

  /// Fails if the data or the styles have changed since the labels were planned. Throws Cancelled.
  void run(QgsProcessingFeedback &feedback);

  /// These are known after the run.
  const std::shared_ptr<const Film> &film() const { return mFilm; }
  bool isSettled() const { return mIsSettled; }

private:
  QgsProcessingContext mContext;
  QString mFingerprint;
  TableSource mLabels;
  std::shared_ptr<const Film> mPlanned;
  std::optional<EditRows> mEdits;
  AppliedEdits::Options mOptions;
  std::optional<EditsReader> mEditsReader;
  std::optional<FilmSources> mSources;

  std::shared_ptr<const Film> mFilm;
  bool mIsSettled = false;
};

} // namespace tl
