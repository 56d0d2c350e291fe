#pragma once

#include "processing/route/recording.h"
#include "processing/run/parameters.h"
#include "processing/tables/stored_times.h"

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
  struct Vertex {
    LonLat position; ///< Not finite where the CRS cannot hold it.
    double measure = NAN;
    double altitude = NAN;
  };
  /// A feature's points on WGS 84, part by part.
  struct RouteFeature {
    QgsFeatureId id = 0;
    int number = 0;
    std::vector<std::vector<Vertex>> parts;
    double speed = 0;
    QVariant order;
    QVariant time;
    int track = 0;
    int segment = 0;
    double scale = 0;
  };

  void open(const Run &run);
  std::vector<RouteFeature> readFeatures(TripColumns &columns, const Run &run) const;
  double speedOf(const QgsFeature &feature, QStringList &unread) const;
  double scaleOf(const QgsFeature &feature) const;
  bool usesOwnTimes(const Recording &recording, const Run &run) const;
  Recording recordingOfPoints(const std::vector<RouteFeature> &pieces) const;
  Recording recordingOfLines(const std::vector<RouteFeature> &pieces) const;
  void keepOneOfAlternatives(std::vector<RouteFeature> &pieces, const Run &run) const;
  Route chained(const std::vector<RouteFeature> &pieces, const Run &run) const;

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
  int mTimeField = -1;
  bool mIsTimeFieldGiven = false; ///< Else it is one that looks like it.
  StoredTimes mStoredTimes;
};

} // namespace tl
