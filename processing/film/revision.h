#pragma once

#include "processing/film/film.h"

namespace tl {

/// Whether revising the film under its own edits would change nothing. That is so for the plans of our own
/// solvers. The paper's heuristics leave room that a revision would fill, and so may a user who deletes a
/// row.
bool isSettled(const Film &film, const Control &control);

/// Returns the film under other edits. Only the labels that these are about change, and those that must make
/// way or get room by them. Where `isKnownToBeSettled`, that takes half the time. Throws Cancelled.
Film revise(const Film &film, EditRows edits, bool isKnownToBeSettled, const Control &control);

} // namespace tl
