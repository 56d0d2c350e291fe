#include "processing/input/route/recording.h"

#include "core/camera/recorded_times.h"
#include "core/camera/strays.h"
#include "core/camera/trips.h"
#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"

namespace tl {
namespace {

/// A gap of more metres than these gets a warning. Segments may lie further apart, since a receiver starts a
/// new one whenever it has lost the sky for a moment.
constexpr double kGapBetweenTracks = 0.5;
constexpr double kGapBetweenSegments = 200;

using Selection = Recording::Selection;

/// The test is written so that a latitude which is no number is off the globe too.
bool isOffGlobe(const Recording::Fix &fix) {
  return !(std::abs(fix.position.lat) <= 90);
}

/// Returns whether a fix has no position, or the 0, 0 that a receiver writes when it has none.
bool isNowhere(const Recording::Fix &fix) {
  return isOffGlobe(fix) || (fix.position.lon == 0 && fix.position.lat == 0);
}

RoutePoint routePointOf(const Recording::Fix &fix, double seconds) {
  return {.position = fix.position,
          .speed = fix.speed,
          .seconds = seconds,
          .altitude = fix.altitude,
          .scale = fix.scale};
}

bool areOneSegment(const Recording::Fix *a, const Recording::Fix *b) {
  return a->track == b->track && a->segment == b->segment;
}

/// Returns whether a selection has at least two fixes, and at least half of the recording's. Otherwise most
/// of the way would be missing.
bool isMostOf(const Selection &selection, const Recording &recording) {
  return selection.fixes.size() > 1 && 2 * selection.fixes.size() >= recording.fixes.size();
}

Selection untimed(const Recording &recording) {
  Selection all;
  for (const Recording::Fix &fix : recording.fixes) {
    all.route.points.push_back(routePointOf(fix, /*seconds=*/0));
    all.fixes.push_back(&fix);
  }
  return all;
}

/// Gives times to the points of each track from those that have one. Points that still have none are left
/// out.
void fillTracks(Selection &all, const Recording &recording) {
  std::vector<RoutePoint> &points = all.route.points;
  const auto isUntimed = [](const RoutePoint &point) { return std::isnan(point.seconds); };
  const auto untimedCount = std::size_t(std::ranges::count_if(points, isUntimed));
  if (untimedCount == 0)
    return;
  // If most points have times, those without at the ends are a receiver's first tries, and get none.
  const bool fillsEnds = 2 * (points.size() - untimedCount) < recording.fixes.size();
  std::size_t first = 0;
  while (first < points.size()) {
    std::size_t last = first;
    while (last < points.size() && all.fixes[last]->track == all.fixes[first]->track)
      ++last;
    fillTimes(std::span(points).subspan(first, last - first), fillsEnds);
    first = last;
  }
  std::size_t index = 0;
  std::erase_if(all.fixes, [&](const auto *) { return isUntimed(points[index++]); });
  all.filled = untimedCount - std::erase_if(points, isUntimed);
}

void sortSegments(Selection &selection) {
  const std::vector<RoutePoint> &points = selection.route.points;
  std::vector<std::pair<std::size_t, std::size_t>> segments;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i == 0 || !areOneSegment(selection.fixes[i - 1], selection.fixes[i]))
      segments.emplace_back(i, i);
    ++segments.back().second;
  }
  // Segments are sorted by the times of their middle points, as a clock may not be set at first.
  const auto middleOf = [&](const auto &segment) {
    return points[(segment.first + segment.second) / 2].seconds;
  };
  if (std::ranges::is_sorted(segments, {}, middleOf))
    return;
  std::ranges::stable_sort(segments, {}, middleOf);
  Selection sorted{
      .route = {.isRecorded = true}, .fixes = {}, .decision = selection.decision, .filled = selection.filled};
  for (const auto &[first, last] : segments) {
    sorted.route.points.insert(sorted.route.points.end(), &points[first], &points[last - 1] + 1);
    sorted.fixes.insert(sorted.fixes.end(), &selection.fixes[first], &selection.fixes[last - 1] + 1);
  }
  selection = std::move(sorted);
}

Selection timed(const Recording &recording) {
  TimeColumn column(Text::tr("“%1” of the route “%2”").arg(recording.timeName, recording.layer),
                    recording.timeName, TimeColumn::Of::Recording);
  for (const Recording::Fix &fix : recording.fixes)
    column.see(fix.time);
  Selection found{.route = {.isRecorded = true}, .fixes = {}, .decision = column.decide()};
  Midnights midnights;
  for (const Recording::Fix &fix : recording.fixes) {
    const std::optional<TimeColumn::Instant> time = column.read(fix.time);
    // A row with neither a time nor a position is no fix. It may be a table's row of totals.
    if (!time && isNowhere(fix))
      continue;
    if (!time && !isBlank(fix.time))
      fail(Text::tr("%1 has the time “%2”, which cannot be read. %3")
               .arg(fixText(recording.layer, fix.feature, fix.vertex), fix.time.toString(),
                    TimeColumn::hint()));
    double seconds = NAN;
    if (time)
      seconds = column.hasTimesOfDay() ? midnights.unwrapped(time->seconds) : time->seconds;
    found.route.points.push_back(routePointOf(fix, seconds));
    found.fixes.push_back(&fix);
  }
  fillTracks(found, recording);
  if (!recording.keepsOrder)
    sortSegments(found);
  return found;
}

/// Returns a sentence on why no journey could have had these times. It is empty if one could.
QString doubtAbout(const Selection &selection, const Recording &recording) {
  const std::vector<RoutePoint> &points = selection.route.points;
  const std::optional<double> speed = impossibleSpeedOf(points, recording.isPlanned);
  if (!speed && !(recording.isPlanned && !std::ranges::is_sorted(points, {}, &RoutePoint::seconds)))
    return {};
  return Text::
      tr("The times of the route “%1”, in “%2”, cannot be travel times: %3. They may be those of the clicks "
         "that drew it, or have another unit.")
          .arg(recording.layer, recording.timeName,
               speed ? Text::tr("it would go at %1 km/h")
                           .arg(QString::number(3.6 * *speed, 'f', *speed < 1 ? 3 : 0))
                     : Text::tr("they go back and forth"));
}

void drop(Selection &selection, const QSet<const Recording::Fix *> &strays) {
  Selection kept{.route = {.isRecorded = selection.route.isRecorded}, .fixes = {}};
  for (std::size_t i = 0; i < selection.fixes.size(); ++i) {
    if (strays.contains(selection.fixes[i]))
      continue;
    kept.route.points.push_back(selection.route.points[i]);
    kept.fixes.push_back(selection.fixes[i]);
  }
  selection = std::move(kept);
}

/// Returns the fixes that `straysOf` takes for errors of the receiver.
QSet<const Recording::Fix *> strayFixesIn(const Selection &selection) {
  const std::vector<bool> isStray = straysOf(selection.route);
  QSet<const Recording::Fix *> strays;
  for (std::size_t i = 0; i < isStray.size(); ++i) {
    if (isStray[i])
      strays << selection.fixes[i];
  }
  return strays;
}

QString hintAtFleets() {
  return Text::tr(
      "To film all as a fleet, give them to “Label a timeline” as LAYERS, with FOLLOW=true for a camera "
      "that keeps up. A table also needs TIME_FIELD and TRACK_ID there.");
}

void checkOneTrip(Selection selection, const QString &layer, const TripColumns &columns, const Run &run) {
  QSet<const Recording::Fix *> nowhere;
  for (const Recording::Fix *fix : selection.fixes) {
    if (isNowhere(*fix))
      nowhere << fix;
  }
  drop(selection, nowhere);
  std::vector<int> features;
  std::ranges::transform(selection.fixes, std::back_inserter(features), &Recording::Fix::featureNumber);
  const auto [filter, isSure] = columns.findIn(selection.route, features);
  if (isSure)
    refuseSeveralTrips(layer, filter);
  if (!filter.isEmpty())
    run.warn(
        Text::tr(
            "The route “%1” jumps from one group of its points to the next, so it may hold several trips. "
            "For one alone, use a filter such as %2.")
            .arg(layer, filter));
  if (selection.route.isRecorded && isInterleaved(selection.route.points))
    fail(Text::tr("The route “%1” jumps back and forth, so it holds more than one trip. Choose one, with a "
                  "selection or a filter.")
             .arg(layer) +
         ' ' + hintAtFleets());
}

void refuseTimeRunningBack(const Selection &selection, const QString &layer) {
  const std::vector<RoutePoint> &points = selection.route.points;
  const auto before = std::ranges::adjacent_find(points, std::greater(), &RoutePoint::seconds);
  if (before == points.end())
    return;
  const Recording::Fix &fix = *selection.fixes[before + 1 - points.begin()];
  fail(Text::tr(
           "%1 has the time “%2”, so time runs backwards there by %3 s. Correct it, set ORDER_BY to the time "
           "field, or choose one trip if there are several.")
           .arg(fixText(layer, fix.feature, fix.vertex), fix.time.toString(),
                QString::number(before->seconds - (before + 1)->seconds)));
}

std::vector<RouteGap> gapsIn(const Selection &selection) {
  std::vector<RouteGap> gaps;
  for (std::size_t i = 1; i < selection.fixes.size(); ++i) {
    const Recording::Fix &from = *selection.fixes[i - 1];
    const Recording::Fix &to = *selection.fixes[i];
    if (areOneSegment(&from, &to))
      continue;
    const double metres = metresBetween(from.position, to.position);
    if (metres > (from.track != to.track ? kGapBetweenTracks : kGapBetweenSegments))
      gaps.push_back({from.position, to.position, metres});
  }
  return gaps;
}

} // namespace

QString Recording::whyNoTimes() const {
  if (std::ranges::all_of(fixes, isBlank, &Fix::time))
    return Text::tr("The route “%1” has no times.").arg(layer);
  try {
    if (!withTimes)
      withTimes = timed(*this);
  } catch (const QgsProcessingException &error) {
    return error.what();
  }
  const std::vector<RoutePoint> &points = withTimes->route.points;
  if (!isMostOf(*withTimes, *this))
    return Text::tr("Most points of the route “%1” have no time in “%2”.").arg(layer, timeName);
  if (std::ranges::adjacent_find(points, std::not_equal_to(), &RoutePoint::seconds) == points.end())
    return Text::tr("All points of the route “%1” have the same time in “%2”.").arg(layer, timeName);
  return doubtAbout(*withTimes, *this);
}

Route Recording::route(bool usesTimes, const TripColumns &columns, const Run &run) const {
  const bool hasTimes = whyNoTimes().isEmpty();
  // Strays are judged with the times wherever those are good, even if the route then goes by speeds.
  Selection judged;
  if (!hasTimes && !usesTimes)
    judged = untimed(*this);
  else if (withTimes)
    judged = *std::exchange(withTimes, {});
  else
    judged = timed(*this); // Times that could not be read fail here, where they are needed.
  if (usesTimes && !isMostOf(judged, *this)) {
    run.warn(
        Text::tr("Most points of the route “%1” have no time in TIME_FIELD, so speeds are used.").arg(layer));
    usesTimes = false;
    judged = untimed(*this);
  }
  if (usesTimes && !judged.decision.isEmpty())
    run.info(judged.decision);
  if (usesTimes && judged.filled > 0)
    run.info(
        Text::tr(
            "%1 points of the route “%2” have no time, and get one by their distance from those that do.")
            .arg(QString::number(judged.filled), layer));
  if (usesTimes && judged.fixes.size() < fixes.size())
    run.warn(Text::tr("Skipped %1 points of the route “%2” that have no time.")
                 .arg(QString::number(fixes.size() - judged.fixes.size()), layer));
  // Times that are not used may run as they like, so they are no sign of several trips.
  checkOneTrip(usesTimes ? judged : untimed(*this), layer, columns, run);
  if (const QString doubt = usesTimes && !hasTimes ? doubtAbout(judged, *this) : QString(); !doubt.isEmpty())
    run.warn(doubt + ' ' + Text::tr("They are used, since TIME_FIELD names them."));

  QSet<const Fix *> strays = strayFixesIn(judged);
  Selection used = usesTimes ? std::move(judged) : untimed(*this);
  // Fixes without a time may not have been judged. If they are used, they must at least lie on the globe.
  for (const Fix *fix : used.fixes) {
    if (isOffGlobe(*fix))
      strays << fix;
  }
  if (!strays.isEmpty()) {
    // All fixes lie in one vector, so the lowest address is that of the first in the recording.
    const Fix &first = **std::min_element(strays.begin(), strays.end(), std::less<>());
    // If most fixes are strays and no leg is left, the fault lies with the CRS and not with the receiver.
    const bool areMostStrays = 2 * strays.size() > std::ssize(used.fixes);
    if (areMostStrays && used.fixes.size() - strays.size() < 2)
      fail(Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS to the layer.")
               .arg(fixText(layer, first.feature, first.vertex)));
    warnOfStrays(int(strays.size()), fixText(layer, first.feature, first.vertex), run);
  }
  drop(used, strays);
  refuseTimeRunningBack(used, layer);
  warnOfGaps(gapsIn(used), layer, run);
  for (std::size_t i = 1; i < used.fixes.size(); ++i)
    used.route.points[i].followsBreak = !areOneSegment(used.fixes[i - 1], used.fixes[i]);
  return std::move(used.route);
}

void refuseSeveralTrips(const QString &layer, const QString &filter) {
  fail(Text::tr("The route “%1” holds more than one trip. Choose one, with a selection or a filter such as "
                "%2. After a path, a filter follows “|subset=”.")
           .arg(layer, filter) +
       ' ' + hintAtFleets());
}

QString fixText(const QString &layer, QgsFeatureId feature, int vertex) {
  return vertex < 0
             ? featureText(layer, feature)
             : Text::tr("%1, at its point %2,").arg(featureText(layer, feature), QString::number(vertex + 1));
}

void warnOfStrays(int count, const QString &first, const Run &run) {
  run.warn(
      Text::tr(
          "Left out %1 stray fixes, which have no position, lie far off the way or have a clock that was "
          "not set. %2 is the first.")
          .arg(QString::number(count), first));
}

void warnOfGaps(const std::vector<RouteGap> &gaps, const QString &layer, const Run &run) {
  constexpr std::size_t kMostNamed = 10;
  for (std::size_t i = 0; i < std::min(gaps.size(), kMostNamed); ++i)
    run.warn(Text::tr("The route “%1” has a gap of %2 m from %3 to %4. It is bridged in a straight line.")
                 .arg(layer, QString::number(gaps[i].metres, 'f', 1), placeText(gaps[i].from),
                      placeText(gaps[i].to)));
  if (gaps.size() > kMostNamed)
    run.warn(Text::tr("%1 more gaps are bridged. Does “%2” hold more than one route?")
                 .arg(QString::number(gaps.size() - kMostNamed), layer));
}

} // namespace tl
