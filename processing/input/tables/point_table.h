#pragma once

#include "processing/run/run.h"

#include <qgsreferencedgeometry.h>

/// Tables with columns of coordinates, as layers of points. All of this is for the thread that owns the
/// layers.
namespace tl {

/// Null if `item` of the parameter is no table but a layer with geometry, or nothing at all. `layer` is what
/// QGIS made of it. The result lasts as long as the run.
QgsVectorLayer *pointsOfTable(const Run &run, const QString &parameter, const QVariant &item,
                              QgsMapLayer *layer);

/// Whether a value is the path of a CSV file, with a filter or without.
bool isTextTable(const QVariant &item);
/// Around the points of a parameter that is a table; nothing for any other value.
std::optional<QgsReferencedRectangle> extentOfTable(const Run &run, const QString &parameter);

/// As `Run::layers`, with points for each table.
QList<QgsMapLayer *> layersAndTables(const Run &run, const QString &parameter, MixedShapeUse use);

} // namespace tl
