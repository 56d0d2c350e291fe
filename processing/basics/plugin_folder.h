#pragma once

#include <QDir>
#include <QFileInfo>

#include <dlfcn.h>

namespace tl {

/// Where the plugin's library is, and with it everything else that it ships.
inline QDir pluginFolder() {
  static const char marker = 0;
  Dl_info library{};
  dladdr(&marker, &library);
  return QFileInfo(QFile::decodeName(library.dli_fname)).absoluteDir();
}

inline QString workerPath() {
  return pluginFolder().filePath("temporal_labeling_cbc");
}
inline QString iconPath(const QString &name) {
  return pluginFolder().filePath("icons/" + name + ".svg");
}

} // namespace tl
