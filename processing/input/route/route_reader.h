#pragma once

#include "processing/input/route/feature_times.h"
#include "processing/input/route/recording.h"
#include "processing/input/route/route_features.h"
#include "processing/run/parameters.h"

namespace tl {

/// The ROUTE parameter, with the options that say how to read it.
class RouteReader {
public:
  static void declare(const Parameters &parameters);
  /// On the thread that owns the layer.
  explicit RouteReader(const Run &run);

  const QString &name() const { return mName; }
  /// Recorded times are Unix seconds. Throws InvalidRoute.
  Route read(const Run &run) const;

private:
  void open(const Run &run);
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
