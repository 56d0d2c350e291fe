#pragma once

#include "processing/input/route/route_file.h"

namespace tl {

/// Chooses the part of a file that holds its route, by what each layer contains. In KML that is the folders'
/// lines or timed points, and elsewhere the first layer that can be a route. `layer` is the user's choice, or
/// empty. Returns nothing if there is no choice to make.
std::optional<OpenableRoute> routeInFile(const QString &path, const QString &layer, const Run &run);

} // namespace tl
