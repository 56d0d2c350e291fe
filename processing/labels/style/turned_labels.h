#pragma once

#include <qgspallabeling.h>

#include <optional>

/// These functions adapt settings that went through `showAsPlanned` to the rows of names that turn with the
/// map. `pixelSizePerScale` is in units of the map CRS.
namespace tl {

/// Makes the settings draw each text along its row's path.
void curveAsPlanned(QgsPalLayerSettings &settings, double pixelSizePerScale);
/// Makes the settings draw each text straight, at its row's angle and offset. If the pixel size is given, the
/// offset is in map units, which a reference scale does not stretch.
void turnAsPlanned(QgsPalLayerSettings &settings, std::optional<double> pixelSizePerScale);

} // namespace tl
