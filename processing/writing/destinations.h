#pragma once

#include "processing/run.h"

namespace tl {

/// What the user gave for an output: a path, a URI, or TEMPORARY_OUTPUT.
QString destinationOf(const Run &run, const QString &name);

/// Fails if an output would overwrite an input or another output. On the thread that owns the layers.
void refuseOverwrites(const Run &run);

} // namespace tl
