#pragma once

#include <QUrl>
#include <QVariantMap>

/// QGIS has no provider for PMTiles, but GDAL reads single tiles of such an archive from version 3.8 on, also
/// over the web. So an archive becomes an XYZ source whose requests we answer from GDAL.
namespace tl {

/// Call this once, while no request is made: QGIS's list of hooks for requests has no lock.
void answerRequestsForPmTiles();

/// Returns the TileJSON of an archive. It fails with advice if the archive cannot be read here.
QVariantMap tileJsonOfPmTiles(const QUrl &archive);

} // namespace tl
