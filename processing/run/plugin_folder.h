#pragma once

#include "core/os/system.h"

#include <QDir>
#include <QFileInfo>

namespace tl {

/// Returns the folder with all that the plugin ships. That is the folder of its library, unless the loader
/// has loaded a copy of the library and sets the folder here.
inline QDir &pluginFolder() {
  static QDir folder = QFileInfo(QString::fromStdString(os::ownFile())).absoluteDir();
  return folder;
}

inline QString workerPath() {
  return pluginFolder().filePath(QString::fromStdString(os::programFile("temporal_labeling_cbc")));
}
inline QString iconPath(const QString &name) {
  return pluginFolder().filePath("icons/" + name + ".svg");
}

} // namespace tl
