#pragma once

#include "processing/input/route/gpx_outline.h"
#include "processing/run/run.h"

/// This leads from a file as a device or a site wrote it to the layer that holds its route.
namespace tl {

struct ReadableFile {
  QString path;
  GpxOutline outline = {}; ///< It is empty unless the path is that of a GPX or KML file.
};

/// Returns the file itself, or a temporary one that was unpacked, converted or copied into UTF-8 so that GDAL
/// can read it. Fails with the `parameter` and the cause if the file is empty or broken.
ReadableFile readableFileOf(const QString &given, const QString &parameter, const Run &run);

struct OpenableRoute {
  QVariant value;    ///< Open this in place of the value of ROUTE.
  QString name = {}; ///< Messages call the route so. If it is empty, they use the layer's name.
  QString file = {}; ///< This file has the times of the lines. If it is empty, the layer's own file has them.
  bool isInOrder = false; ///< The lines are known to follow each other.
};

/// Returns what to open for a value of ROUTE. A file may be unpacked, converted or copied into UTF-8 on the
/// way. Fails with the cause if it is empty or broken.
OpenableRoute openableRoute(const QVariant &route, const Run &run);

} // namespace tl
