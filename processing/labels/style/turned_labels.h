#pragma once

#include <qgspallabeling.h>

#include <optional>

/// Makes settings that are shown as planned draw the rows of names that turn with the map.
/// `pixelSizePerScale` is in units of the map CRS.
namespace tl {

/// Along the row's path.
void curveAsPlanned(QgsPalLayerSettings &settings, double pixelSizePerScale);
/// Straight, at the row's angle and offset. With the pixel size the offset is in map units, which a reference
/// scale does not stretch.
void turnAsPlanned(QgsPalLayerSettings &settings, std::optional<double> pixelSizePerScale);

} // namespace tl
