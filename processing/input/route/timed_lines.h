#pragma once

#include "core/camera/route.h"

#include <QVariantList>

namespace tl {

/// Holds the fixes of a line, with their times as they are written.
struct TimedLine {
  std::vector<LonLat> positions; ///< A position is not finite if its fix has none.
  QVariantList times;
  std::vector<double> altitudes;
};

/// Returns the timed tracks in a GPX, KML or KMZ file, and none for any other. They are read here because
/// QGIS makes lines of them, which have lost their times.
std::vector<TimedLine> timedLinesIn(const QString &path);

} // namespace tl
