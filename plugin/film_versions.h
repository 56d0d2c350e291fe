#pragma once

#include "plugin/editing/stored_requests.h"

/// A version is a film that is planned from another film's request and edits, and stands beside it. It has
/// layers, files and a table of edits of its own.
namespace tl::filmVersions {

/// Returns the parameters for a version of a film of this length. `frame` is a choice of FRAME, or nothing
/// for the film's own.
QVariantMap parametersFor(const StoredRequest &original, Time length, std::optional<int> frame);

/// Takes the DURATION that `parametersFor` gave a version out of its request, so that its next plan can
/// follow new stops and holds. One that the user typed stays.
void dropLentLength(StoredRequest &request, const StoredRequest &original, Time length);

/// Gives a version that has just been planned a copy of the table of edits, and names that tell its new
/// layers from the others.
void setApart(StoredRequest &request, QList<QgsMapLayer *> newLayers);

} // namespace tl::filmVersions
