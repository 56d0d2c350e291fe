#pragma once

#include "processing/input/values/values.h"
#include "processing/run/run.h"
#include "processing/run/layer_reference.h"

#include <qgsfeature.h>

namespace tl {

/// The rows of a table as they are stored, from a layer or straight from a CSV file. Safe to read on any
/// thread.
class TableSource {
public:
  struct Row {
    qint64 number = 0; ///< The row in a spreadsheet, or else the feature id.
    QgsAttributes cells;
    QgsGeometry geometry;
  };
  /// Returns false to stop.
  using Visit = std::function<bool(const Row &)>;

  /// On the thread that owns the layer.
  TableSource(const LayerReference &reference, const Run &run);
  explicit TableSource(QgsVectorLayer &layer);
  /// Of a path that `textFileIn` gave.
  explicit TableSource(const QString &textFile) { adoptTextFile(textFile); }

  /// The path, if the value is one of a CSV file that we read without QGIS.
  static QString textFileIn(const QVariant &value);

  /// The file of a layer that is nothing but a CSV file, or a filtered one. Else empty.
  static QString textFileOf(const QgsVectorLayer &layer);

  const QString &name() const { return mName; }
  /// Whether the header may stand in any of the first rows, below a title.
  bool isSpreadsheet() const { return mIsSpreadsheet; }
  bool isTextFile() const { return !mPath.isEmpty(); }
  /// Formats like GeoJSON keep no columns for a table that has no rows.
  bool isVoid() const { return mIsVoid; }
  /// Empty for a text file.
  QgsFields fields() const;
  /// Null for a text file. For the thread that owns it only.
  const QgsVectorLayer *layer() const { return mLayer; }
  /// Where a file's style would be.
  const QString &styleFile() const { return mStyleFile; }
  QgsCoordinateReferenceSystem crs() const { return mCrs; }
  compat::WkbType geometryType() const { return mGeometryType; }

  /// Reads a text file into memory. Returns false if its encoding had to be guessed.
  bool load();
  /// The delimiter counts for a text file only.
  void forEachRow(QChar delimiter, const Visit &visit) const;

private:
  void adoptTextFile(const QString &path);
  void adopt(std::unique_ptr<QgsProcessingFeatureSource> features, const QgsVectorLayer *layer, bool isWhole);

  QString mName;
  QString mPath;
  QString mText;
  bool mIsSpreadsheet = false;
  bool mIsVoid = false;
  const QgsVectorLayer *mLayer = nullptr;
  QString mStyleFile;
  Formulas mFormulas = Formulas::None;
  std::unique_ptr<QgsProcessingFeatureSource> mFeatures;
  QgsCoordinateReferenceSystem mCrs;
  compat::WkbType mGeometryType = compat::WkbType::NoGeometry;
};

} // namespace tl
