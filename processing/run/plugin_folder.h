#pragma once

#include "core/os/system.h"

#include <QDir>
#include <QFileInfo>

namespace tl {

/// Where the plugin's library is, and with it everything else that it ships.
inline QDir pluginFolder() {
  return QFileInfo(QString::fromStdString(os::ownFile())).absoluteDir();
}

inline QString workerPath() {
  return pluginFolder().filePath(QString::fromStdString(os::programFile("temporal_labeling_cbc")));
}
inline QString iconPath(const QString &name) {
  return pluginFolder().filePath("icons/" + name + ".svg");
}

} // namespace tl
