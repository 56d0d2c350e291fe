#pragma once

#include "processing/input/route/feature_times.h"
#include "processing/input/route/recording.h"
#include "processing/input/route/route_features.h"
#include "processing/run/layer_reference.h"

namespace tl {

/// A route, and how to read it.
struct RouteOptions {
  LayerReference layer;
  /// In km/h, for the parts that have no speed of their own.
  double speed = 0;
  QString speedField;
  /// A field or an expression with the time of each point.
  QString timeField;
  /// Whether to look for the route's own times, if no field is given for them.
  bool usesRecordedTimes = false;
  QString scaleField;
  /// An expression that puts the features in order.
  QString orderBy;
};

/// Reads a route from any layer, table or recording.
class RouteReader {
public:
  /// Call this on the thread that owns the layer.
  RouteReader(const RouteOptions &options, const Run &run);

  const QString &name() const { return mName; }
  /// Recorded times are Unix seconds. Throws InvalidRoute.
  Route read(const Run &run) const;

private:
  void open(const LayerReference &reference, const Run &run);
  RouteFeatures readFeatures(TripColumns &columns, const Run &run) const;
  double speedOf(const QgsFeature &feature, QStringList &unread) const;
  double scaleOf(const QgsFeature &feature) const;
  bool usesOwnTimes(const Recording &recording, const Run &run) const;
  Route routeOf(RouteFeatures pieces, const TripColumns &columns, const Run &run) const;

  std::unique_ptr<QgsProcessingFeatureSource> mSource;
  const QgsVectorLayer *mLayer = nullptr; ///< For the thread that owns it only.
  QString mName;
  QString mPath;
  QgsExpressionContext mExpressions;
  QString mOrderBy;
  double mSpeed;
  int mSpeedField = -1;
  int mScaleField = -1;
  bool mWantsOwnTimes;
  bool mIsTimeFieldGiven;
  FeatureTimes mTimes;
};

} // namespace tl
