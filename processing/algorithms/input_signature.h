#pragma once

#include "processing/algorithms/parameters/arguments.h"
#include "processing/film/request.h"

namespace tl {

/// Returns a hash of all that a film's camera and labels are built from: the parameters other than the
/// solver's, the layers with their styles and data, and the project's layouts, bookmarks and settings. It
/// leaves out the project's CRS and which labels are switched on, since playback changes these.
///
/// Returns nothing if an input lies in a database or on a server, where it may change unseen. Call this on
/// the thread that owns the layers, and only for a run that has a project.
std::optional<quint64> inputSignatureOf(const Arguments &arguments, const Request &request);

} // namespace tl
