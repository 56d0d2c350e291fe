#pragma once

#include "processing/run/run.h"

/// From a file as a device or a site wrote it to the layer that holds its route.
namespace tl {

struct OpenableRoute {
  QVariant value;         ///< To open in place of ROUTE's.
  QString name = {};      ///< For messages; empty for the layer's own.
  QString file = {};      ///< That has the times of its lines; empty for the layer's own.
  bool isInOrder = false; ///< Its lines are known to follow each other.
};

/// A file may be unpacked, converted or copied into UTF-8 on the way. Fails with the cause if it is empty or
/// broken.
OpenableRoute openableRoute(const QVariant &route, const Run &run);

} // namespace tl
