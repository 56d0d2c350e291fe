#pragma once

#include <qgsmaplayer.h>
#include <qgssymbol.h>

/// Under a tilted camera, QGIS draws a flat picture that is warped afterwards. A point symbol is drawn into
/// it with the opposite distortion, so that it comes out upright and at its own size. So it keeps its place
/// among the layers, and their opacity, blending and masks.
namespace tl {

/// A standing symbol is expected to reach at most this many pixels of the screen from its point.
constexpr double kReachOfStandingSymbol = 64;

/// Makes the markers of a symbol stand upright wherever a `Perspective` is noted. Markers along lines and in
/// patterns stay on the ground. Such a symbol cannot be stored. Call this after `letMarkersGlide`.
void letMarkersStand(QgsSymbol &symbol);
/// Does the same for all symbols of a vector layer or an annotation layer.
void letMarkersStand(QgsMapLayer &layer);

} // namespace tl
