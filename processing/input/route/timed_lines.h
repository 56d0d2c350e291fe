#pragma once

#include "core/camera/route.h"

#include <QVariantList>

namespace tl {

/// The fixes of a line, with times as they are written.
struct TimedLine {
  std::vector<LonLat> positions; ///< Not finite where a fix has none.
  QVariantList times;
  std::vector<double> altitudes;
};

/// The tracks in a GPX, KML or KMZ file; none in any other. QGIS makes lines of them, which have lost their
/// times.
std::vector<TimedLine> timedLinesIn(const QString &path);

} // namespace tl
