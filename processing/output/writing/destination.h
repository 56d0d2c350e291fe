#pragma once

#include "processing/output/writing/file_format.h"
#include "processing/output/writing/used_files.h"

#include <qgsremappingproxyfeaturesink.h>

namespace tl {

/// This says where an output really goes, whatever way the user wrote it.
struct Destination {
  enum class Kind { Memory, LayerFile, TableInFile, TableOnServer, Page, Video, Frames };

  QString parameter;
  Kind kind = Kind::Memory;
  /// The run returns this as the output's value.
  QString result = {};
  /// This is an absolute path, or for a server the provider's URI.
  QString path = {};
  QString table = {};
  const FileFormat *format = nullptr;
  QString provider = "ogr";
  bool isSpatiaLite = false;
  /// This is set if the rows are to be added to an existing layer.
  std::optional<QgsRemappingSinkDefinition> append = {};
  QgsProcessingOutputLayerDefinition definition = {};
  /// The layer gets this name when it is loaded, unless the definition gives one.
  QString title = {};

  QString folder() const { return kind == Kind::Frames ? path : QFileInfo(path).path(); }
  bool isOnDisk() const { return kind != Kind::Memory && kind != Kind::TableOnServer; }
  /// Returns what stands for the whole output: its main file, its table, or the first of its frames.
  Use whole() const;
  /// Returns all that the output replaces or changes, except for its style.
  std::vector<Use> uses() const;
  /// Returns the path of the style file, which is empty if the style is not a file of its own.
  QString styleFile() const;
  /// Returns the default style of what is there now, as QML. It is empty if there is none.
  QByteArray storedStyle() const;
  /// Ends the run with "… cannot be written".
  [[noreturn]] void refuse(const QString &reasonAndCure) const;
};

/// Returns the function that says whether a file can be written but not renamed, like one that QGIS shows on
/// Windows. A test may replace it in order to act like Windows.
std::function<bool(const QString &)> &heldOpenCheck();

/// Finds the kind, the file and the table of a layer's destination from its `result` and its `definition`.
/// Call this on the thread that owns the layers.
Destination locatedLayer(Destination to, const Run &run);

QString frameName(qint64 index);
/// Returns the file names of the frames in a folder.
QStringList framesIn(const QString &folder);

} // namespace tl
