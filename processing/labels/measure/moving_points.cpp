// This is the part of LayerMeasurer that makes one label from the fixes of a track.

#include "core/events/presences.h"
#include "processing/input/values/values.h"
#include "processing/labels/measure/anchors.h"
#include "processing/labels/measure/layer_measurer.h"

namespace tl {
namespace {

/// A step of a track is tested for crossing the map's seam only if it is longer than this many pixels. A map
/// that is narrower shows no movement.
constexpr double kLeastSeam = 100;

/// This is where a point is at a time of the clock, in Unix seconds.
struct PointOnClock {
  double seconds = 0;
  Point position;
};

/// Adds a fix wherever the clock changes its pace within one step of a track, so that the point stands while
/// the clock waits.
void addFixesAtKnots(const PointOnClock &from, const PointOnClock &to, const Clock &clock,
                     std::vector<Fix> &fixes) {
  const Time end = std::llround(clock.millisecondsAt(to.seconds));
  for (auto knot = std::ranges::lower_bound(clock.knots, fixes.back().time, {}, &Clock::Knot::time);
       knot != clock.knots.end() && knot->time < end; ++knot) {
    const double share = (clock.secondsAt(double(knot->time)) - from.seconds) / (to.seconds - from.seconds);
    if (fixes.back().time == knot->time)
      fixes.pop_back();
    fixes.push_back({knot->time, mix(from.position, to.position, std::clamp(share, 0.0, 1.0))});
  }
}

} // namespace

void LayerMeasurer::readFix(const QgsFeature &feature, const TrackFixes &fixes, Mover &mover, Pass &pass) {
  const Point source = pointOf(feature.geometry().vertexAt(0));
  const Point mapped = pass.projection.toMap(source);
  const std::optional<TrackFixes::Fix> fix = fixes.of(feature.id());
  const bool isOnMap = mapped.isFinite() && pass.projection.holds(source, mapped);
  if (!isOnMap)
    ++pass.collector.skipped.outsideCrs;
  else if (!fix)
    ++pass.collector.skipped.noDuration;
  if (fix)
    mover.fixes.push_back({.seconds = fix->seconds,
                           .untilSeconds = fix->untilSeconds,
                           .place = fix->position,
                           .position = mapped,
                           .feature = feature,
                           .isOnMap = isOnMap});
}

LayerMeasurer::Bearer LayerMeasurer::bearerOf(Mover &mover, Pass &pass) const {
  const LabelCollector &collector = pass.collector;
  const Clock &clock = collector.camera.clock;
  std::ranges::stable_sort(mover.fixes, {}, &Mover::Fix::seconds);
  std::vector<Fix> fixes;
  Bearer bearer;
  for (std::size_t i = 0; i < mover.fixes.size(); ++i) {
    const auto &[seconds, untilSeconds, place, position, feature, isOnMap] = mover.fixes[i];
    const Time time = std::llround(clock.millisecondsAt(seconds));
    if (!isOnMap)
      continue;
    if (!fixes.empty() && time == fixes.back().time) {
      // Of the fixes that a cut passes in one millisecond, the last one holds in the wait that follows.
      if (std::ranges::binary_search(clock.knots, time, {}, &Clock::Knot::time)) {
        fixes.back().position = position;
        bearer.versions.back().feature = feature;
      }
      continue;
    }
    const bool goesOn = i > 0 && mover.fixes[i - 1].isOnMap;
    if (goesOn && (mOptions.maxPause == 0 || seconds - mover.fixes[i - 1].seconds <= mOptions.maxPause))
      append(bearer.lifetime, {fixes.back().time, time});
    const bool isLong = goesOn && (position - fixes.back().position).length() >
                                      kLeastSeam * collector.tree.node(0).minPixelSize;
    const auto seam =
        isLong ? seamBetween(fixes.back(), {time, position}, mover.fixes[i - 1].place, place, pass.fromWgs84)
               : std::nullopt;
    if (seam) {
      bearer.lifetime = without(bearer.lifetime, {{seam->front().time, seam->back().time}});
      std::ranges::copy_if(*seam, std::back_inserter(fixes), [&](const Fix &edge) {
        return edge.time > fixes.back().time && edge.time < time;
      });
    } else if (goesOn) {
      addFixesAtKnots({.seconds = mover.fixes[i - 1].seconds, .position = mover.fixes[i - 1].position},
                      {.seconds = seconds, .position = position}, clock, fixes);
    }
    fixes.push_back({time, position});
    bearer.versions.push_back({time, feature});
  }
  if (!fixes.empty() && mover.fixes.back().isOnMap) {
    // The point stands at its last fix until that row ends, and until it has been there for EVENT_TIME.
    const Time ownEnd = std::llround(clock.millisecondsAt(mover.fixes.back().untilSeconds));
    const Time end = std::max(ownEnd, fixes.front().time + mThingOptions.eventTime);
    if (const Fix last = fixes.back(); end > last.time) {
      append(bearer.lifetime, {last.time, end});
      fixes.push_back({end, last.position});
    }
  }
  if (!bearer.lifetime.empty())
    bearer.anchors.emplace_back(std::move(fixes));
  bearer.id = mover.id;
  return bearer;
}

void LayerMeasurer::record(const Bearer &bearer, const Pass &pass) {
  if (!bearer.lifetime.empty() && comesIntoView(pass.collector.tree, bearer.anchors.front(), kFarthestReach))
    mRecorder->add(bearer.id, bearer.anchors.front(), bearer.lifetime, bearer.versions);
}

void LayerMeasurer::recordWholeLayer(const Run &run, Pass &pass) {
  // The log is about the features that are labeled, and not about the others.
  QgsProcessingFeedback silent(/*logFeedback=*/false);
  const Run quiet = run.reportingTo(silent);
  const SkippedFeatures skipped = pass.collector.skipped;
  const Control control{.isCancelled = pass.control.isCancelled, .onProgress = {}};
  VectorSource &whole = *mWholeLayer;
  FeatureExpression trackId(mOptions.trackId, "TRACK_ID", whole.name(), whole.expressions());
  if (mThings && !anyTrackMoves(whole, trackId, control))
    return;
  whole.settleTimes(TimeColumn::Of::Recording, quiet, control);
  const TrackFixes fixes(whole, trackId, quiet, control);
  std::map<QString, Mover> movers;
  whole.forEachFeature(control, [&](const QgsFeature &feature) {
    if (feature.geometry().isEmpty())
      return;
    if (const QString id = idOf(trackId.value(whole.expressions())); id.isEmpty())
      mHasRowsWithoutTrack = true;
    else
      readFix(feature, fixes, movers[id], pass);
  });
  for (auto &[id, mover] : movers) {
    control.throwIfCancelled();
    mover.id = id;
    record(bearerOf(mover, pass), pass);
  }
  pass.collector.skipped = skipped;
}

void LayerMeasurer::finishMover(Mover &mover, Pass &pass) {
  LabelCollector &collector = pass.collector;
  Bearer bearer = bearerOf(mover, pass);
  if (bearer.lifetime.empty()) {
    collector.skipped.noDuration += int(std::ranges::count(mover.fixes, true, &Mover::Fix::isOnMap));
    return;
  }
  if (mRecorder && !mWholeLayer)
    record(bearer, pass);
  warnOfChangingPin(bearer, pass);
  bearer.lifetime = intersection(bearer.lifetime, pass.shown);
  if (!bearer.lifetime.empty() && comesIntoView(collector.tree, bearer.anchors.front(), kFarthestReach))
    addLabels(std::move(bearer), pass);
}

void LayerMeasurer::warnOfChangingPin(const Bearer &bearer, Pass &pass) {
  if (!mPinned.isSet() || pass.hasChangingPin)
    return;
  const auto pinOf = [&](const Version &version) {
    mSource.expressions().setFeature(version.feature);
    return isPinned();
  };
  const bool first = pinOf(bearer.versions.front());
  const auto other = std::ranges::find(bearer.versions, !first, pinOf);
  pass.hasChangingPin = other != bearer.versions.end();
  if (pass.hasChangingPin)
    pass.collector.warnings << Text::tr(
                                   "%1 has another value of PINNED than the first fix of its track. A pin "
                                   "holds for a label's whole life, so that of its first fix is used.")
                                   .arg(featureText(mSource.name(), other->feature.id()));
}

} // namespace tl
