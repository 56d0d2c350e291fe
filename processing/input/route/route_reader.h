#pragma once

#include "processing/input/route/feature_times.h"
#include "processing/input/route/recording.h"
#include "processing/input/route/route_features.h"
#include "processing/run/layer_reference.h"

namespace tl {

/// Says which layer holds a route, and how to read it.
struct RouteOptions {
  LayerReference layer;
  /// The parts that have no speed of their own are travelled at this many km/h.
  double speed = 0;
  QString speedField;
  /// This field or expression gives the time of each point.
  QString timeField;
  /// If this is set and no field is given for the times, the reader looks for the route's own.
  bool usesRecordedTimes = false;
  QString scaleField;
  /// This expression puts the features in order.
  QString orderBy;
};

/// Reads a route from any layer, table or recording.
class RouteReader {
public:
  /// Call this on the thread that owns the layer.
  RouteReader(const RouteOptions &options, const Run &run);

  const QString &name() const { return mName; }
  /// Reads the route, whose recorded times are Unix seconds. Throws InvalidRoute if the features make none.
  Route read(const Run &run) const;

private:
  void open(const LayerReference &reference, const Run &run);
  RouteFeatures readFeatures(TripColumns &columns, const Run &run) const;
  double speedOf(const QgsFeature &feature, QStringList &unread) const;
  double scaleOf(const QgsFeature &feature) const;
  bool usesOwnTimes(const Recording &recording, const Run &run) const;
  Route routeOf(RouteFeatures pieces, const TripColumns &columns, const Run &run) const;

  std::unique_ptr<QgsProcessingFeatureSource> mSource;
  const QgsVectorLayer *mLayer = nullptr; ///< Use it only on the thread that owns it.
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
