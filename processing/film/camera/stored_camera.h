#pragma once

#include "processing/animation/map_camera.h"
#include "processing/input/tables/table_source.h"
#include "processing/output/writing/layer_content.h"
#include "processing/run/parameters.h"

namespace tl {

/// CAMERA, and the CRS for a table that has none.
void declareCameraInput(const Parameters &parameters);

/// A camera from any keyframe table. Its centres are its points, or else its x and y columns. Its CRS is that
/// of its crs column, or of the layer, or else `fallbackCrs`. One that was edited gets an id of its own.
/// Warnings go to `run`, if any.
MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control = {},
                     const Run *run = nullptr);

/// The camera must outlive the result. `longestText` is the most bytes in a cell, or 0.
LayerContent cameraLayer(const MapCamera &camera, int longestText);

/// The CAMERA parameter of a run.
class CameraInput {
public:
  /// On the thread that owns the layers.
  explicit CameraInput(const Run &run);

  const QString &name() const { return mSource.name(); }
  const TableSource &source() const { return mSource; }
  MapCamera read(const Run &run);

private:
  TableSource mSource;
  QgsCoordinateReferenceSystem mCrs;
  std::shared_ptr<const QgsMapSettings> mProject;
};

/// The warning for labels that were planned with other camera ids than this camera's; else empty.
QString mismatchOf(const MapCamera &camera, const QString &name, const QSet<QVariant> &plannedFor);

} // namespace tl
