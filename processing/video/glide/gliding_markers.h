#pragma once

#include <qgsmaplayer.h>
#include <qgssymbol.h>

/// QGIS draws plain markers from images at whole pixels, so in a slow pan they stand still and then jump.
namespace tl {

/// Makes a symbol's markers lie between the pixels too. Such a symbol cannot be stored, and it and its clones
/// must be drawn by one thread at a time.
void letMarkersGlide(QgsSymbol &symbol);
/// Does the same for all symbols of a layer.
void letMarkersGlide(QgsMapLayer &layer);

} // namespace tl
