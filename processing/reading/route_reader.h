#pragma once

#include "core/camera/route.h"
#include "processing/basics/parameters.h"
#include "processing/basics/run.h"
#include "processing/reading/stored_times.h"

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
  /// A feature's points on WGS 84, part by part.
  struct Piece {
    QgsFeatureId id = 0;
    std::vector<std::vector<LonLat>> parts;
    double speed = 0;
    std::tuple<int, double, QString> order;
    QVariant time;
  };

  std::vector<Piece> readPieces(const Run &run) const;
  double speedOf(const QgsFeature &feature, QStringList &unread) const;
  Route fromPoints(const std::vector<Piece> &pieces, const Run &run) const;
  Route fromLines(const std::vector<Piece> &pieces, const Run &run) const;

  std::unique_ptr<QgsProcessingFeatureSource> mSource;
  QString mName;
  QgsExpressionContext mExpressions;
  QString mOrderBy;
  double mSpeed;
  int mSpeedField = -1;
  int mTimeField = -1;
  StoredTimes mStoredTimes;
};

} // namespace tl
