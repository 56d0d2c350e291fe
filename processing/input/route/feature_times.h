#pragma once

#include "processing/input/tables/stored_times.h"
#include "processing/input/values/time_cells.h"
#include "processing/qgis/feature_expression.h"

namespace tl {

/// Knows where the features of a route have their times: in TIME_FIELD, or in the fields that look like
/// times.
class FeatureTimes {
public:
  FeatureTimes() = default;
  /// Call this on the thread that owns the layer, which may be null. `given` is a field, an expression, or
  /// empty.
  FeatureTimes(const QString &given, const QgsFeatureSource &source, const QgsVectorLayer *layer,
               const QString &name, const QgsExpressionContext &context);

  /// Returns the headers of the fields with the times. It is empty if there are none.
  const QString &header() const { return mHeader; }
  QString decision() const { return mCells.decision(); }
  const QString &doubt() const { return mCells.doubt(); }
  bool uses(int field) const { return mCells.uses(field); }
  /// Call this before `of`, on the thread that reads.
  void load();
  /// Returns the time of a feature in the form of `RouteFeature::time`. The feature must be the context's
  /// current one.
  QVariant of(const QgsFeature &feature, const QgsExpressionContext &context);

private:
  /// This is a field with times. It is read straight from its file if QGIS would lose its zone.
  struct Column {
    int field = -1;
    StoredTimes file = {};
    QHash<QgsFeatureId, double> stored = {};

    QVariant of(const QgsFeature &feature) const;
  };

  void findInLines(const QgsFields &fields, const QgsFeatureList &sample, const QgsVectorLayer *layer);

  TimeCells mCells;
  FeatureExpression mExpression;
  /// This has one column, or the two of a line's start and end. It is empty if `mCells` or `mExpression`
  /// gives the times.
  std::vector<Column> mColumns;
  QString mHeader;
};

} // namespace tl
