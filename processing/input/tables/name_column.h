#pragma once

#include <qgsvectorlayer.h>

namespace tl {

/// This is the display name of a table that has nothing but coordinates and row numbers.
constexpr auto kNoDisplayName = "NULL /* no names */";

/// Returns an expression for the column that best names the rows of a table, or else `kNoDisplayName`. The
/// table's positions are read from `positionColumns`. QGIS would take the first column of a text table,
/// whatever it holds.
QString displayNameOf(const QgsVectorLayer &table, const std::vector<int> &positionColumns);

} // namespace tl
