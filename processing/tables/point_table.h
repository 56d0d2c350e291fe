#pragma once

#include "processing/run/run.h"

/// Tables with columns of coordinates, as layers of points. All of this is for the thread that owns the
/// layers.
namespace tl {

/// Null if `item` of the parameter is no table but a layer with geometry, or nothing at all. `layer` is what
/// QGIS made of it. The result lasts as long as the run.
QgsVectorLayer *pointsOfTable(const Run &run, const QString &parameter, const QVariant &item,
                              QgsMapLayer *layer);

/// As `Run::layers`, with points for each table.
QList<QgsMapLayer *> layersAndTables(const Run &run, const QString &parameter);

} // namespace tl
