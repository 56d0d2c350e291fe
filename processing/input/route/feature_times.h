#pragma once

#include "processing/input/tables/stored_times.h"
#include "processing/input/values/time_cells.h"
#include "processing/qgis/feature_expression.h"

namespace tl {

/// Where the features of a route have their times: in TIME_FIELD, or in the fields that look like it.
class FeatureTimes {
public:
  FeatureTimes() = default;
  /// On the thread that owns the layer, which may be null. `given` is a field, an expression, or empty.
  FeatureTimes(const QString &given, const QgsFeatureSource &source, const QgsVectorLayer *layer,
               const QString &name, const QgsExpressionContext &context);

  /// Empty if there are none.
  const QString &header() const { return mHeader; }
  QString decision() const { return mCells.decision(); }
  const QString &doubt() const { return mCells.doubt(); }
  bool uses(int field) const { return mCells.uses(field); }
  /// Call this before `of`, on the thread that reads.
  void load();
  /// For the context's feature, as `RouteFeature::time` has it.
  QVariant of(const QgsFeature &feature, const QgsExpressionContext &context);

private:
  /// A field, read past QGIS if that would lose its zone.
  struct Column {
    int field = -1;
    StoredTimes file = {};
    QHash<QgsFeatureId, double> stored = {};

    QVariant of(const QgsFeature &feature) const;
  };

  void findInLines(const QgsFields &fields, const QgsFeatureList &sample, const QgsVectorLayer *layer);

  TimeCells mCells;
  FeatureExpression mExpression;
  std::vector<Column> mColumns; ///< One, or a line's start and end.
  QString mHeader;
};

} // namespace tl
