#include "processing/film/camera/followed_tracks.h"

#include "processing/input/values/values.h"

namespace tl {
namespace {

struct FixWithRow {
  TrackFixes::Fix fix;
  QgsFeature row;
};

/// Returns the fixes of each moving point of a layer, in the order of time.
std::map<QString, std::vector<FixWithRow>> fixesByTrackOf(LayerMeasurer &layer, const Run &run,
                                                          const Control &control) {
  std::map<QString, std::vector<FixWithRow>> tracks;
  const TrackFixes &fixes = layer.prepare(run, control);
  if (!layer.followsTracks() || layer.things())
    return tracks;
  VectorSource &source = layer.source();
  FeatureExpression trackId(layer.thingOptions().trackId, "TRACK_ID", source.name(), source.expressions());
  source.forEachFeature(control, [&](const QgsFeature &row) {
    if (const std::optional<TrackFixes::Fix> fix = fixes.of(row.id()))
      tracks[idOf(trackId.value(source.expressions()))].push_back({.fix = *fix, .row = row});
  });
  for (auto &[id, own] : tracks)
    std::ranges::stable_sort(own, {}, [](const FixWithRow &each) { return each.fix.seconds; });
  return tracks;
}

/// Returns the fixes that bound the times, and all between them.
std::vector<FollowedTrack::Fix> fixesAround(const SpanSet &times,
                                            const std::vector<FollowedTrack::Fix> &fixes) {
  const auto afterStart = std::ranges::upper_bound(fixes, times.front().start, {}, &FollowedTrack::Fix::time);
  const auto atEnd = std::ranges::lower_bound(fixes, times.back().end, {}, &FollowedTrack::Fix::time);
  return {afterStart - 1, atEnd == fixes.end() ? atEnd : atEnd + 1};
}

/// The point is there between its fixes, but for pauses. A timeline's clock is even, and the map is not known
/// yet, so this needs neither the knots nor the seam that a label's track has. The result has no times if it
/// is never followed.
FollowedTrack followedTrackOf(const std::vector<FixWithRow> &rows, const LayerMeasurer &layer,
                              MustShow &isFollowed, const Clock &clock) {
  const double maxPause = layer.options().maxPause;
  std::vector<FollowedTrack::Fix> fixes;
  std::vector<Version> versions;
  SpanSet there;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto &[fix, row] = rows[i];
    const Time time = std::llround(clock.millisecondsAt(fix.seconds));
    if (i > 0 && time == fixes.back().time)
      continue;
    if (i > 0 && (maxPause == 0 || fix.seconds - rows[i - 1].fix.seconds <= maxPause))
      append(there, {fixes.back().time, time});
    fixes.push_back({.time = time, .place = fix.position});
    versions.push_back({.from = time, .feature = row});
  }
  const Time ownEnd = std::llround(clock.millisecondsAt(rows.back().fix.untilSeconds));
  append(there, {fixes.back().time, std::max(ownEnd, fixes.front().time + layer.thingOptions().eventTime)});
  const SpanSet times = intersection(there, isFollowed.timesOf(versions));
  if (times.empty())
    return {};
  return {.fixes = fixesAround(times, fixes), .times = times, .crs = layer.source().crs()};
}

/// This is a fix on a map. Its position is not finite if the map cannot hold it.
struct MappedFix {
  Time time = 0;
  LonLat place;
  Point position;
};

std::vector<MappedFix> mappedFixesOf(const FollowedTrack &track, const MapProjection &toMap) {
  std::vector<MappedFix> mapped;
  mapped.reserve(track.fixes.size());
  for (const auto &[time, place] : track.fixes) {
    const Point position = toMap.toMap(Point{place.lon, place.lat});
    const bool isHeld = position.isFinite() && toMap.holds({place.lon, place.lat}, position);
    mapped.push_back({.time = time, .place = place, .position = isHeld ? position : Point{NAN, NAN}});
  }
  return mapped;
}

/// Returns whether the short way between two fixes leaves the map, at its seam or beyond its horizon.
bool leavesMap(const MappedFix &from, const MappedFix &to, const MapProjection &toMap) {
  // The way is halved about ten times in the search for a seam.
  constexpr Time kStepsOfWay = 1024;
  // Between two fixes at one place, rounding errors would look like a seam.
  constexpr double kMapUnitsOfRounding = 1e-6;
  const double length = (to.position - from.position).length();
  return !std::isfinite(length) ||
         (length > kMapUnitsOfRounding &&
          seamBetween({0, from.position}, {kStepsOfWay, to.position}, from.place, to.place, toMap));
}

} // namespace

std::vector<FollowedTrack> followedTracksOf(const LayerMeasurers &layers, const QString &follow,
                                            const MapCamera &camera, const Run &run, const Control &control) {
  std::vector<FollowedTrack> followed;
  std::vector<VectorSource *> lackingFields;
  bool isEvaluated = false;
  for (const auto &layer : layers) {
    const auto tracks = fixesByTrackOf(*layer, run, control);
    VectorSource &source = layer->source();
    if (tracks.empty())
      continue;
    if (!canBeEvaluated(follow, source.expressions().fields())) {
      lackingFields.push_back(&source);
      continue;
    }
    isEvaluated = true;
    MustShow isFollowed(follow, source, "FOLLOW");
    isFollowed.start(camera);
    for (const auto &[id, rows] : tracks) {
      control.throwIfCancelled();
      if (FollowedTrack track = followedTrackOf(rows, *layer, isFollowed, camera.clock); !track.times.empty())
        followed.push_back(std::move(track));
    }
  }
  if (isEvaluated)
    return followed;
  if (!lackingFields.empty()) {
    // This fails with what is wrong with the expression, or with the field that the layer lacks.
    const MustShow checked(follow, *lackingFields.front(), "FOLLOW");
  }
  fail(Text::tr(
      "FOLLOW needs points that move, and LAYERS has none. Give recordings such as GPX files, or give "
      "TIME_FIELD and TRACK_ID for a table of positions."));
}

FollowedOnMap followedOnMap(const std::vector<FollowedTrack> &tracks, const QgsCoordinateReferenceSystem &crs,
                            const Run &run) {
  const MapProjection toMap(wgs84(), crs, run.context().transformContext());
  FollowedOnMap found;
  std::optional<MappedFix> firstOfAll;
  for (const FollowedTrack &track : tracks) {
    run.checkCancelled();
    const std::vector<MappedFix> mapped = mappedFixesOf(track, toMap);
    std::vector<Fix> fixes;
    SpanSet offMap;
    for (std::size_t i = 0; i < mapped.size(); ++i) {
      if (i > 0 && leavesMap(mapped[i - 1], mapped[i], toMap))
        append(offMap, {mapped[i - 1].time, mapped[i].time});
      if (mapped[i].position.isFinite())
        fixes.push_back({.time = mapped[i].time, .position = mapped[i].position});
    }
    firstOfAll = firstOfAll.value_or(mapped.front());
    if (!offMap.empty() || leavesMap(*firstOfAll, mapped.front(), toMap))
      found.isInOnePiece = false;
    if (SpanSet times = without(track.times, offMap); !fixes.empty() && !times.empty())
      found.points.push_back({.track = Track(std::move(fixes)), .times = std::move(times)});
  }
  return found;
}

} // namespace tl
