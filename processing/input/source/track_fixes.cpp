#include "processing/input/source/track_fixes.h"

#include "core/camera/strays.h"
#include "core/run/limits.h"
#include "processing/input/route/recording.h"
#include "processing/input/values/values.h"

namespace tl {

TrackFixes::TrackFixes(VectorSource &source, FeatureExpression &trackId, const Run &run,
                       const Control &control) {
  struct Track {
    std::vector<std::pair<Fix, QgsFeatureId>> fixes;
    Midnights midnights;
  };
  const MapProjection toWgs84(source.crs(), wgs84(), run.context().transformContext());
  const Limit limit(Quantity::Points);
  QHash<QString, Track> tracks;
  double count = 0;
  source.forEachFeature(control, [&](const QgsFeature &feature) {
    const QString id = idOf(trackId.value(source.expressions()));
    const Lifetimes::Period period = source.lifetimes().of(source.expressions());
    if (id.isEmpty() || !std::isfinite(period.from))
      return;
    const QgsPoint vertex = feature.geometry().vertexAt(0);
    const Point place =
        feature.geometry().isEmpty() ? Point{NAN, NAN} : toWgs84.toMap(Point{vertex.x(), vertex.y()});
    Track &track = tracks[id];
    const double seconds =
        source.lifetimes().hasTimesOfDay() ? track.midnights.unwrapped(period.from) : period.from;
    const bool hasOwnEnd = std::isfinite(period.to) && !source.lifetimes().hasOneDuration();
    const double length = hasOwnEnd ? std::max(0.0, period.to - period.from) : 0;
    track.fixes.emplace_back(
        Fix{.seconds = seconds, .untilSeconds = seconds + length, .position = {place.x, place.y}},
        feature.id());
    limit.check(++count);
  });
  for (Track &track : tracks) {
    control.throwIfCancelled();
    // The strays of a track are found as if it were a recorded route, which needs its fixes in the order of
    // time.
    std::ranges::stable_sort(track.fixes, {}, [](auto &fix) { return fix.first.seconds; });
    Route route{.isRecorded = true};
    for (const auto &[fix, feature] : track.fixes)
      route.points.push_back({.position = fix.position, .seconds = fix.seconds});
    const std::vector<bool> isStray = straysOf(route);
    for (std::size_t i = 0; i < isStray.size(); ++i) {
      if (isStray[i])
        mStrays << track.fixes[i].second;
      else
        mFixes.insert(track.fixes[i].second, track.fixes[i].first);
    }
  }
  if (!mStrays.isEmpty())
    warnOfStrays(int(mStrays.size()),
                 featureText(source.name(), *std::min_element(mStrays.begin(), mStrays.end())), run);
}

bool anyTrackMoves(VectorSource &source, FeatureExpression &trackId, const Control &control) {
  QHash<QString, QgsRectangle> places;
  bool moves = false;
  source.forEachFeature(control, [&](const QgsFeature &feature) {
    const QString id =
        moves || feature.geometry().isEmpty() ? QString() : idOf(trackId.value(source.expressions()));
    if (id.isEmpty())
      return;
    const QgsRectangle place = feature.geometry().boundingBox();
    moves = places.value(id, place) != place;
    places.insert(id, place);
  });
  return moves;
}

std::optional<std::array<Fix, 2>> seamBetween(Fix from, Fix to, LonLat start, LonLat end,
                                              const MapProjection &toMap) {
  const double whole = (to.position - from.position).length();
  const Span span{from.time, to.time};
  // The leg is halved again and again. If it holds a jump, its longer half keeps nearly the whole length on
  // the map.
  while (to.time - from.time > 1) {
    const Time time = from.time + (to.time - from.time) / 2;
    const LonLat place = alongGeodesic(start, end, double(time - span.start) / double(span.length()));
    const Fix middle{time, toMap.toMap(Point{place.lon, place.lat})};
    if ((middle.position - from.position).length() > (to.position - middle.position).length())
      to = middle;
    else
      from = middle;
    if (!((to.position - from.position).length() > 0.8 * whole))
      return std::nullopt;
  }
  return span.length() > 1 ? std::optional(std::array{from, to}) : std::nullopt;
}

} // namespace tl
