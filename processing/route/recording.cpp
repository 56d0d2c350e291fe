#include "processing/route/recording.h"

#include "core/camera/strays.h"
#include "core/camera/trips.h"
#include "processing/values/time_column.h"
#include "processing/values/values.h"

namespace tl {
namespace {

/// In metres. A receiver starts a new segment whenever it has lost the sky for a moment.
constexpr double kGapBetweenTracks = 0.5;
constexpr double kGapBetweenSegments = 200;

using Selection = Recording::Selection;

bool isNowhere(const Recording::Fix &fix) {
  return !(std::abs(fix.position.lat) <= 90) || (fix.position.lon == 0 && fix.position.lat == 0);
}

bool isMostlyTimed(const Recording &recording) {
  const auto timed =
      std::size_t(std::ranges::count_if(recording.fixes, [](auto &fix) { return !isBlank(fix.time); }));
  return timed > 1 && 2 * timed >= recording.fixes.size();
}

Selection untimed(const Recording &recording) {
  Selection all;
  for (const Recording::Fix &fix : recording.fixes) {
    all.route.points.push_back({fix.position, fix.speed, 0, fix.altitude, fix.scale});
    all.fixes.push_back(&fix);
  }
  return all;
}

Selection timed(const Recording &recording) {
  TimeColumn column(Text::tr("“%1” of the route “%2”").arg(recording.timeName, recording.layer),
                    recording.timeName, TimeColumn::Of::Recording);
  for (const Recording::Fix &fix : recording.fixes)
    column.see(fix.time);
  Selection found{{{}, true}, {}, column.decide()};
  Midnights midnights;
  for (const Recording::Fix &fix : recording.fixes) {
    if (isBlank(fix.time))
      continue;
    const std::optional<TimeColumn::Instant> time = column.read(fix.time);
    // Such as a table's row of totals.
    if (!time && isNowhere(fix))
      continue;
    if (!time)
      fail(Text::tr("%1 has the time “%2”, which cannot be read. %3")
               .arg(fixText(recording.layer, fix.feature, fix.vertex), fix.time.toString(),
                    TimeColumn::hint()));
    found.route.points.push_back({fix.position, fix.speed,
                                  column.hasTimesOfDay() ? midnights.unwrapped(time->seconds) : time->seconds,
                                  fix.altitude, fix.scale});
    found.fixes.push_back(&fix);
  }
  return found;
}

void drop(Selection &selection, const QSet<const Recording::Fix *> &strays) {
  Selection kept{{{}, selection.route.isRecorded}, {}};
  for (std::size_t i = 0; i < selection.fixes.size(); ++i) {
    if (strays.contains(selection.fixes[i]))
      continue;
    kept.route.points.push_back(selection.route.points[i]);
    kept.fixes.push_back(selection.fixes[i]);
  }
  selection = std::move(kept);
}

void refuseSeveralTrips(Selection selection, const QString &layer, const TripColumns &columns) {
  QSet<const Recording::Fix *> nowhere;
  for (const Recording::Fix *fix : selection.fixes) {
    if (isNowhere(*fix))
      nowhere << fix;
  }
  drop(selection, nowhere);
  std::vector<int> features;
  std::ranges::transform(selection.fixes, std::back_inserter(features), &Recording::Fix::featureNumber);
  if (const QString filter = columns.filterFor(selection.route, features); !filter.isEmpty())
    fail(Text::tr("The route “%1” holds more than one trip. Choose one, with a selection or a filter such as "
                  "%2. For "
                  "several vehicles at once, use “Label a timeline” with TRACK_ID.")
             .arg(layer, filter));
  if (selection.route.isRecorded && isInterleaved(selection.route.points))
    fail(Text::tr("The route “%1” jumps back and forth, so it holds more than one trip. Choose one, with a "
                  "selection or a filter.")
             .arg(layer));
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
    if (from.track == to.track && from.segment == to.segment)
      continue;
    const double metres = metresBetween(from.position, to.position);
    if (metres > (from.track != to.track ? kGapBetweenTracks : kGapBetweenSegments))
      gaps.push_back({from.position, to.position, metres});
  }
  return gaps;
}

} // namespace

bool Recording::hasTimes(QString *whyUnread) const {
  try {
    if (!withTimes)
      withTimes = isMostlyTimed(*this) ? timed(*this) : Selection();
    const std::vector<RoutePoint> &points = withTimes->route.points;
    return std::ranges::adjacent_find(points, std::not_equal_to(), &RoutePoint::seconds) != points.end();
  } catch (const QgsProcessingException &error) {
    if (whyUnread)
      *whyUnread = error.what();
    return false;
  }
}

Route Recording::route(bool usesTimes, const TripColumns &columns, const Run &run) const {
  if (usesTimes && !isMostlyTimed(*this))
    run.warn(
        Text::tr("Most points of the route “%1” have no time in TIME_FIELD, so speeds are used.").arg(layer));
  usesTimes = usesTimes && isMostlyTimed(*this);
  const bool isTimed = hasTimes() || usesTimes;
  // Times that could not be read fail here, where they are needed.
  Selection judged = !isTimed ? untimed(*this) : withTimes ? *std::exchange(withTimes, {}) : timed(*this);
  if (usesTimes && !judged.decision.isEmpty())
    run.info(judged.decision);
  if (usesTimes && judged.fixes.size() < fixes.size())
    run.warn(Text::tr("Skipped %1 points of the route “%2” that have no time.")
                 .arg(QString::number(fixes.size() - judged.fixes.size()), layer));
  // Times that are not used may run as they like.
  refuseSeveralTrips(usesTimes ? judged : untimed(*this), layer, columns);

  const std::vector<bool> isStray = straysOf(judged.route);
  QSet<const Fix *> strays;
  for (std::size_t i = 0; i < isStray.size(); ++i) {
    if (isStray[i])
      strays << judged.fixes[i];
  }
  Selection used = usesTimes ? std::move(judged) : untimed(*this);
  for (const Fix *fix : used.fixes) {
    if (!(std::abs(fix->position.lat) <= 90))
      strays << fix;
  }
  if (!strays.isEmpty()) {
    const Fix &first = **std::min_element(strays.begin(), strays.end(), std::less<>());
    if (2 * strays.size() > std::ssize(used.fixes) && used.fixes.size() - strays.size() < 2)
      fail(Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS to the layer.")
               .arg(fixText(layer, first.feature, first.vertex)));
    warnOfStrays(int(strays.size()), fixText(layer, first.feature, first.vertex), run);
  }
  drop(used, strays);
  refuseTimeRunningBack(used, layer);
  warnOfGaps(gapsIn(used), layer, run);
  return std::move(used.route);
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
    run.warn(Text::tr("%1 more gaps are bridged. Does the layer hold more than one route?")
                 .arg(gaps.size() - kMostNamed));
}

} // namespace tl
