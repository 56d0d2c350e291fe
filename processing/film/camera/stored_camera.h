#pragma once

#include "processing/film/camera/camera_source.h"
#include "processing/input/tables/table_source.h"
#include "processing/output/writing/layer_content.h"

namespace tl {

/// Reads a camera from any table of keyframes. The centres are the table's points, or else its x and y
/// columns. The CRS is that of its crs column, or of the layer, or else `fallbackCrs`. A camera that was
/// edited gets an id of its own. Warnings go to `run`, which may be null.
MapCamera readCamera(TableSource &source, const QgsCoordinateReferenceSystem &fallbackCrs,
                     const QgsCoordinateTransformContext &transforms, const Control &control = {},
                     const Run *run = nullptr);

/// Returns the rows of a camera's layer. The camera must outlive the result. `longestText` is the most bytes
/// that the format allows in a cell, or 0 for no limit.
LayerContent cameraLayer(const MapCamera &camera, int longestText);

/// Asks for a camera that is read from a table of keyframes.
struct StoredCameraRequest {
  LayerReference table;
  /// This CRS is used if the table has none of its own.
  QgsCoordinateReferenceSystem crs;
};

class StoredCameraSource : public CameraSource {
public:
  StoredCameraSource(const StoredCameraRequest &request, const Run &run);

  MapCamera make(const LayerMeasurers &, const Run &run, const Control &, double &) override {
    return read(run);
  }

  const QString &name() const { return mSource.name(); }
  const TableSource &source() const { return mSource; }
  MapCamera read(const Run &run);

private:
  TableSource mSource;
  QgsCoordinateReferenceSystem mCrs;
  std::shared_ptr<const QgsMapSettings> mProject;
};

/// Returns a warning if the labels were planned for other camera ids than this camera's, and else an empty
/// text.
QString mismatchOf(const MapCamera &camera, const QString &name, const QSet<QVariant> &plannedFor);

} // namespace tl
