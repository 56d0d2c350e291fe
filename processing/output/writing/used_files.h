#pragma once

#include "processing/run/layer_reference.h"
#include "processing/run/run.h"

namespace tl {

/// This is a file, a folder or a server's database that a run reads or writes.
struct Use {
  /// This is the name of the parameter that uses the file.
  QString user;
  QString file;
  /// The table is empty if the whole file is used.
  QString table = {};

  /// Returns whether the two touch the same data. That is also so through links, and where one is a folder
  /// that holds the other.
  bool overlaps(const Use &other) const;
};

/// Returns all that lies behind a data source: its side files and style, the archive around it, and the
/// sources of a VRT or a view.
std::vector<Use> usesOf(const QString &user, const QString &provider, const QString &source);
/// Does the same for a layer, and for the layers that it is joined to or built from. Call this on the thread
/// that owns the layer.
std::vector<Use> usesOf(const QString &user, const QgsMapLayer &layer, const QgsProject *project);
/// Returns all that lies behind these single layers, and the run's project.
std::vector<Use> usesOfInputs(const std::vector<LayerReference> &inputs, const Run &run);

/// Returns the use of a table in a database server.
Use useOfServerTable(const QString &user, const QString &provider, const QString &source);

} // namespace tl
