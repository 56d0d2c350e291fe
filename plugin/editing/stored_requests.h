#pragma once

#include "processing/algorithms/algorithm.h"

/// The requests from which the project's animations were planned. They stay in the project, and not in the
/// layers that users share, as they name files and servers.
namespace tl {

/// A request in the form in which a project keeps it, and in which a dialog shows it again.
struct StoredRequest {
  QString algorithm;
  QVariantMap parameters;
  /// What was selected when the film was planned. A project does not keep its layers' selections.
  Selections selections = {};
  /// The fingerprint of the film's labels. It is empty if an earlier release planned them.
  QString fingerprint = {};

  /// Reads it as a run would. Fails if a parameter is wrong.
  Request typed(const Run &run) const;
};

/// The result has no pointers, which a script may give for layers that it soon drops.
StoredRequest storedRequestOf(const Algorithm::Finished &run);

namespace storedRequests {

/// Whether the algorithm makes both labels and their camera.
bool isWholeJob(const QString &algorithm);
void remember(const StoredRequest &request, const QgsVectorLayer &activities);
bool exists(const QgsVectorLayer &activities);
/// For labels with no request, or for no labels at all, this returns the project's last.
StoredRequest of(const QgsVectorLayer *activities);

} // namespace storedRequests

} // namespace tl
