#pragma once

#include <qgscoordinatetransform.h>
#include <qgsvectorlayer.h>

namespace tl {

/// Makes the masks of an activity layer's level labels stand upright wherever a `Perspective` is noted, as
/// those labels do. The layer's style can then no longer be stored. `toMap` is from the layer's CRS.
void letMasksStand(QgsVectorLayer &activities, const QgsCoordinateTransform &toMap);

} // namespace tl
