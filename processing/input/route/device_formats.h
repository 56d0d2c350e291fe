#pragma once

#include "processing/run/run.h"

namespace tl {

/// A device's file that GPSBabel reads, as a temporary GPX file; empty for a file of any other kind. Fails
/// with the format and the cure if that program is missing, or if the format is one that we know and cannot
/// read.
QString convertedFromDevice(const QString &path, const Run &run);

} // namespace tl
