#pragma once

#include "processing/input/route/route_file.h"

namespace tl {

/// The part of a file that holds its route, by what each layer contains: for KML its folders' lines or timed
/// points, and else the first layer that can be one. `layer` is the user's choice, or empty. Nothing if there
/// is no choice to make.
std::optional<OpenableRoute> routeInFile(const QString &path, const QString &layer, const Run &run);

} // namespace tl
