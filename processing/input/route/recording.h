#pragma once

#include "core/camera/route_chain.h"
#include "processing/input/route/trip_columns.h"
#include "processing/run/run.h"

namespace tl {

/// Holds the fixes of a route as they were read, and makes a clean route of them.
struct Recording {
  struct Fix {
    LonLat position; ///< It is not finite if the fix has no position.
    double speed = 0;
    QVariant time = {};
    QgsFeatureId feature = 0;
    int featureNumber = 0; ///< The features are numbered in the order in which TripColumns saw them.
    int vertex = -1;       ///< This is the index of the vertex in its line, or -1 for a point.
    int track = 0;         ///< Where this number changes, another track begins.
    int segment = 0;       ///< Where this number changes, another part of the track begins.
    double altitude = NAN;
    double scale = 0;
  };

  /// Holds the fixes that are not yet left out. Point i of the route is made from fix i.
  struct Selection {
    Route route;
    std::vector<const Fix *> fixes;
    QString decision = {};  ///< This tells the log how the times were read.
    std::size_t filled = 0; ///< This many fixes had no time, and got one from their neighbours.
  };

  QString layer;
  QString timeName;        ///< This names the field, or whatever else the times come from.
  bool isPlanned = false;  ///< The route was drawn, and perhaps never travelled.
  bool keepsOrder = false; ///< Without this, the tracks and segments are put in the order of their times.
  std::vector<Fix> fixes = {};
  /// `whyNoTimes` keeps the times that it has read here, so that `route` need not read them again.
  mutable std::optional<Selection> withTimes = {};

  /// Returns a sentence on why the times cannot be used. It is empty if they can be read, change, and could
  /// be a journey's.
  QString whyNoTimes() const;
  /// Returns the route without its stray fixes, and fails if the fixes are those of several trips. The rules
  /// for strays are those of `straysOf` in core/camera/strays.h. Times help to find strays even if
  /// `usesTimes` is not set.
  Route route(bool usesTimes, const TripColumns &columns, const Run &run) const;
};

[[noreturn]] void refuseSeveralTrips(const QString &layer, const QString &filter);
/// Returns the words by which a message names a fix. `vertex` is -1 for a point.
QString fixText(const QString &layer, QgsFeatureId feature, int vertex);
/// Warns that stray fixes were left out. `first` names the first of them.
void warnOfStrays(int count, const QString &first, const Run &run);
void warnOfGaps(const std::vector<RouteGap> &gaps, const QString &layer, const Run &run);

} // namespace tl
