#pragma once

#include <qgsprintlayout.h>

namespace tl {

/// Returns a copy of a layout. Unlike QGIS's clone, it keeps the size of a map that has no extent yet.
std::unique_ptr<QgsPrintLayout> copyOf(const QgsPrintLayout &original);

} // namespace tl
