#pragma once

#include "core/camera/route_chain.h"
#include "processing/input/route/trip_columns.h"
#include "processing/run/run.h"

namespace tl {

/// The fixes of a route as they were read, on their way to a clean route.
struct Recording {
  struct Fix {
    LonLat position; ///< Not finite where it has none.
    double speed = 0;
    QVariant time = {};
    QgsFeatureId feature = 0;
    int featureNumber = 0; ///< As TripColumns counts.
    int vertex = -1;       ///< Of a line, from 0.
    int track = 0;         ///< A change begins another track, and one of `segment` a part of it.
    int segment = 0;
    double altitude = NAN;
    double scale = 0;
  };

  /// The fixes that are still in, in step with their route.
  struct Selection {
    Route route;
    std::vector<const Fix *> fixes;
    QString decision = {};  ///< How the times were read.
    std::size_t filled = 0; ///< So many had no time, and got one.
  };

  QString layer;
  QString timeName;        ///< Of the field, or what else the times come from.
  bool isPlanned = false;  ///< It was drawn, and perhaps never travelled.
  bool keepsOrder = false; ///< Else its tracks and segments are put in the order of their times.
  std::vector<Fix> fixes = {};
  mutable std::optional<Selection> withTimes = {}; ///< Kept from `whyNoTimes` for `route`.

  /// Empty if it has times that can be read, change, and could be a journey's.
  QString whyNoTimes() const;
  /// Leaves out stray fixes, and fails if they are those of several trips. Times that are not used for the
  /// route still help with both.
  Route route(bool usesTimes, const TripColumns &columns, const Run &run) const;
};

[[noreturn]] void refuseSeveralTrips(const QString &layer, const QString &filter);
QString fixText(const QString &layer, QgsFeatureId feature, int vertex);
void warnOfStrays(int count, const QString &first, const Run &run);
void warnOfGaps(const std::vector<RouteGap> &gaps, const QString &layer, const Run &run);

} // namespace tl
