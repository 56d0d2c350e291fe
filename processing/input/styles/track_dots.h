#pragma once

#include <qgsmarkersymbol.h>

/// These are the dots of moving points whose layer does not tell them apart.
namespace tl {

/// The first so many tracks have colours that were chosen to be told apart at a glance.
constexpr int kChosenColorsOfTracks = 10;

/// Returns another colour for each number from 0 on.
QColor colorOfTrack(int number);
std::unique_ptr<QgsMarkerSymbol> dotOfTrack(const QColor &color);

} // namespace tl
