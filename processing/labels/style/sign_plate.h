#pragma once

#include <qgspallabeling.h>

namespace tl {

/// The plate of a street sign reaches at most this many pixels beyond its text.
constexpr double kReachOfSignPlate = 7;

/// Returns the settings with a plate behind the text, which tells a street sign from the name of a place. A
/// label that has a background, such as a road's shield, keeps that.
QgsPalLayerSettings onPlateOfSign(QgsPalLayerSettings settings);

} // namespace tl
