#pragma once

#include "processing/film/camera/camera_source.h"
#include "processing/input/tables/table_source.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

/// A camera from any keyframe table. Its centres are its points, or else its x and y columns. Its CRS is that
/// of its crs column, or of the layer, or else `fallbackCrs`. One that was edited gets an id of its own.
/// Warnings go to `run`, if any.
MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control = {},
                     const Run *run = nullptr);

/// The camera must outlive the result. `longestText` is the most bytes in a cell, or 0.
LayerContent cameraLayer(const MapCamera &camera, int longestText);

/// A camera that is read from a table of keyframes.
struct StoredCameraRequest {
  LayerReference table;
  /// The CRS of a table that has none of its own.
  QgsCoordinateReferenceSystem crs;
};

class StoredCameraSource : public CameraSource {
public:
  StoredCameraSource(const StoredCameraRequest &request, const Run &run);

  MapCamera make(const LayerMeasurers &, const Run &run, const Control &, double &) override { return read(run); }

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
