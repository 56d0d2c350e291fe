#pragma once

#include "processing/output/writing/file_format.h"
#include "processing/output/writing/used_files.h"

#include <qgsremappingproxyfeaturesink.h>

namespace tl {

/// Where an output really goes, whatever way the user wrote it.
struct Destination {
  enum class Kind { Memory, LayerFile, TableInFile, TableOnServer, Page, Video, Frames };

  QString parameter;
  Kind kind = Kind::Memory;
  QString result = {}; ///< What the run returns for it.
  QString path = {};   ///< Absolute; for a server, the provider's URI.
  QString table = {};
  const FileFormat *format = nullptr;
  QString provider = "ogr";
  bool isSpatiaLite = false;
  /// Set where the rows are to be added to an existing layer.
  std::optional<QgsRemappingSinkDefinition> append = {};
  QgsProcessingOutputLayerDefinition definition = {};
  /// The name of the layer when it is loaded, unless the definition gives one.
  QString title = {};

  QString folder() const { return kind == Kind::Frames ? path : QFileInfo(path).path(); }
  bool isOnDisk() const { return kind != Kind::Memory && kind != Kind::TableOnServer; }
  /// Its main file or its table, or the first of its frames.
  Use whole() const;
  /// What it replaces or changes, but for its style.
  std::vector<Use> uses() const;
  /// Empty where the style is not a file of its own.
  QString styleFile() const;
  /// The default style of what is there now, as QML; empty if there is none.
  QByteArray storedStyle() const;
  /// Ends the run with "… cannot be written".
  [[noreturn]] void refuse(const QString &reasonAndCure) const;
};

/// Says whether a file can be written but not renamed, as one that QGIS shows on Windows. A test may play
/// Windows.
std::function<bool(const QString &)> &heldOpenCheck();

/// Finds the kind, the file and the table of a layer's destination from its `result` and its `definition`. Call this
/// on the thread that owns the layers.
Destination locatedLayer(Destination to, const Run &run);

QString frameName(qint64 index);
/// The names of the frames in a folder.
QStringList framesIn(const QString &folder);

} // namespace tl
