#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/film/film_sources.h"

namespace tl {

/// The camera and the labels of a film, with the warnings that came up while they were built.
struct Build {
  UnscheduledFilm film;
  QStringList warnings;
};

/// Lets a run in QGIS's window take over the camera and the labels of the run before it, if only the solver's
/// options have changed. It keeps no film alive by itself: the panel does, while it plays that film.
class LastBuild {
public:
  /// Call this on the thread that owns the layers, while the job is made.
  LastBuild(const Arguments &arguments, const Request &request);

  /// Returns the camera and the labels of the last run, or nothing if this run must build its own.
  std::optional<Build> reusableWith(const EditRows &edits) const;
  /// Makes this run the last one. It has built the film with these edits.
  void remember(const Build &build, const EditRows &edits) const;

private:
  struct Record;
  static Record &lastRecord();

  /// This is nothing outside the window, and if the inputs may change unseen.
  std::optional<quint64> mSignature;
  QgsCoordinateReferenceSystem mProjectCrs;
  SolveOptions mOptions;
};

} // namespace tl
