#pragma once

#include "core/camera/route.h"
#include "processing/run/run.h"

/// What GPX and KML files hold beyond the layer that QGIS makes of them.
namespace tl {

/// The value to open in place of ROUTE's. A GPX file means its track points, else its route points, and one
/// in UTF-16 a copy in UTF-8. Fails with the cause if such a file is empty or broken.
QVariant openableRoute(const QVariant &route, const Run &run);

/// The fixes of a line, with times as they are written.
struct TimedLine {
  std::vector<LonLat> positions; ///< Not finite where a fix has none.
  QVariantList times;
  std::vector<double> altitudes;
};

/// The tracks in a GPX, KML or KMZ file; none in any other.
std::vector<TimedLine> timedLinesIn(const QString &path);

} // namespace tl
