#pragma once

#include "processing/run/run.h"

namespace tl {

/// Converts a device's file with GPSBabel, and returns the path of a temporary GPX file. For a file of any
/// other kind the path is empty. It fails, naming the format and what to do, if that program is missing or if
/// the format is one that we know and cannot read. Messages start with the `parameter`.
QString convertedFromDevice(const QString &path, const QString &parameter, const Run &run);

} // namespace tl
