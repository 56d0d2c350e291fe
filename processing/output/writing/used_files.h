#pragma once

#include "processing/run/run.h"
#include "processing/run/layer_reference.h"

namespace tl {

/// A file, a folder or a server's database that a run reads or writes.
struct Use {
  QString user; ///< The parameter.
  QString file;
  QString table = {}; ///< Empty for all of it.

  /// Through links too, and where one is a folder that holds the other.
  bool overlaps(const Use &other) const;
};

/// All that lies behind a data source: its side files and style, the archive around it, and the sources of a
/// VRT or a view.
std::vector<Use> usesOf(const QString &user, const QString &provider, const QString &source);
/// With the layers that it is joined to or built from. On the thread that owns the layer.
std::vector<Use> usesOf(const QString &user, const QgsMapLayer &layer, const QgsProject *project);
/// Returns all that lies behind these single layers, and the run's project.
std::vector<Use> usesOfInputs(const std::vector<LayerReference> &inputs, const Run &run);

/// A table in a database server.
Use useOfServerTable(const QString &user, const QString &provider, const QString &source);

} // namespace tl
