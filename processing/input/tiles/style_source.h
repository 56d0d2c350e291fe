#pragma once

#include <qgsmaplayer.h>

#include <QUrl>

namespace tl {

/// Opens a source of a MapLibre style as a layer of vector or raster tiles, with its zoom range and its
/// credit. `base` is the address of the file that holds the source. It fails if the source cannot be read.
std::unique_ptr<QgsMapLayer> openStyleSource(const QVariantMap &source, const QUrl &base);

/// Returns a source of a style with all that the TileJSON or the archive behind its `url` says. Opening that
/// reads nothing again.
QVariantMap completedSource(QVariantMap source, const QUrl &base);

/// Returns QGIS's text for the source of a file of vector tiles. `type` is “mbtiles” or “vtpk”.
QString sourceOfTileFile(const QString &type, const QString &path);

} // namespace tl
