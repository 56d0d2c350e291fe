#pragma once

#include "processing/input/values/values.h"
#include "processing/run/layer_reference.h"
#include "processing/run/run.h"

#include <qgsfeature.h>

namespace tl {

/// Gives the rows of a table as they are stored, from a layer or straight from a CSV file. Any thread may
/// read them.
class TableSource {
public:
  struct Row {
    /// This is the number of the row in a spreadsheet, or else the feature id.
    qint64 number = 0;
    QgsAttributes cells;
    QgsGeometry geometry;
  };
  /// Such a function gets each row, and returns false to stop.
  using Visit = std::function<bool(const Row &)>;

  /// Call this on the thread that owns the layer.
  TableSource(const LayerReference &reference, const Run &run);
  explicit TableSource(QgsVectorLayer &layer);
  /// Reads the file at a path that `textFileIn` has returned.
  explicit TableSource(const QString &textFile) { adoptTextFile(textFile); }

  /// Returns the value if it is the path of a CSV file that we read without QGIS, and else an empty text.
  static QString textFileIn(const QVariant &value);

  /// Returns the path of a layer that is nothing but a CSV file, filtered or not. For any other layer it is
  /// empty.
  static QString textFileOf(const QgsVectorLayer &layer);

  const QString &name() const { return mName; }
  /// Returns whether the header may stand in any of the first rows, below a title.
  bool isSpreadsheet() const { return mIsSpreadsheet; }
  bool isTextFile() const { return !mPath.isEmpty(); }
  /// Returns whether the table is known to have no rows. Formats like GeoJSON then keep no columns either.
  bool isVoid() const { return mIsVoid; }
  /// Returns the layer's fields. A text file has none, since its header is one of its rows.
  QgsFields fields() const;
  /// Returns the layer, or null if the table was given as the path of a text file. Use it only on the thread
  /// that owns it.
  const QgsVectorLayer *layer() const { return mLayer; }
  /// Returns the path at which the file's style would be. There may be no such file.
  const QString &styleFile() const { return mStyleFile; }
  QgsCoordinateReferenceSystem crs() const { return mCrs; }
  compat::WkbType geometryType() const { return mGeometryType; }

  /// Reads a text file into memory. Returns false if its encoding had to be guessed.
  bool load();
  /// Visits the rows. Only a text file is split at the delimiter.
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
