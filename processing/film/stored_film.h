#pragma once

#include "processing/film/film.h"
#include "processing/film/film_sources.h"

namespace tl {

/// Returns the film that the rows of a Labels layer stand for, with just their showings and their ids.
/// Returns nothing if some row is not among the labels that were built, so that the data or the styles must
/// have changed. Throws Cancelled.
std::optional<Film> filmOfStoredRows(const PreviousRows &stored, const UnscheduledFilm &built, EditRows edits,
                                     const AppliedEdits::Options &options,
                                     const QgsCoordinateTransformContext &transforms, const Control &control);

} // namespace tl
