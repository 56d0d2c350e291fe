#include "processing/film/camera/story_clock.h"

namespace tl {
namespace {

constexpr double kSecondsInDay = 86'400;

/// A cue says that at this time of the film the clock is at these Unix seconds.
struct Cue {
  Time time = 0;
  double seconds = 0;
  QString messageStart = {}; ///< A message about the stop that gave the cue starts with this.
};

/// Returns the seconds that move times of day to the day on which the film starts, or else the layers do.
double shiftOfTimesOfDay(const ClockOptions &options, const Survey &layers) {
  const double known = options.start.value_or(layers.first);
  return std::isfinite(known) ? kSecondsInDay * std::floor(known / kSecondsInDay) - Clock().epoch : 0;
}

std::vector<Cue> cuesOfStops(const Story &story, const std::vector<Span> &holds, double shift) {
  std::vector<Cue> cues;
  const auto add = [&](Time time, const std::optional<StopTime> &given) {
    if (given && (cues.empty() || cues.back().time < time))
      cues.push_back({.time = time, .seconds = given->seconds + shift, .messageStart = given->messageStart});
  };
  for (std::size_t stop = 0; stop < holds.size(); ++stop) {
    add(holds[stop].start, story.stops[stop].start);
    add(holds[stop].end, story.stops[stop].end);
  }
  return cues;
}

/// Fails if START_TIME or END_TIME would make the clock run backwards, and warns of one that a stop
/// overrules.
QStringList checkOptions(const ClockOptions &options, const Cue &first, const Cue &last, Time duration) {
  if (options.start && *options.start > first.seconds)
    fail(Text::tr("%1, but START_TIME is later, %2, and the clock cannot run backwards. Correct or clear "
                  "START_TIME.")
             .arg(first.messageStart, clockText(*options.start)));
  if (options.end && *options.end < last.seconds)
    fail(Text::tr("%1, but END_TIME is earlier, %2, and the clock cannot run backwards. Correct or clear "
                  "END_TIME.")
             .arg(last.messageStart, clockText(*options.end)));
  QStringList warnings;
  if (options.start && *options.start < first.seconds && first.time == 0)
    warnings << Text::tr("%1, and the film starts there, so START_TIME is not used.").arg(first.messageStart);
  if (options.end && *options.end > last.seconds && last.time == duration)
    warnings << Text::tr("%1, and the film ends there, so END_TIME is not used.").arg(last.messageStart);
  return warnings;
}

/// Returns a warning for each of the first few stops whose whole hold lies outside the times of the layers.
QStringList warningsOfStopsWithoutData(const Story &story, double shift, const Survey &layers) {
  constexpr int kMostStopsNamed = 5;
  QStringList warnings;
  for (const auto &[start, end] : story.stops) {
    if (start && start->seconds + shift > layers.last && !layers.lastAppears)
      warnings << Text::tr("%1, but the times of the layers end at %2, so they show nothing there.")
                      .arg(start->messageStart, clockText(layers.last));
    else if (end && end->seconds + shift < layers.first)
      warnings << Text::tr("%1, but the times of the layers begin at %2, so they show nothing there.")
                      .arg(end->messageStart, clockText(layers.first));
  }
  return warnings.mid(0, kMostStopsNamed);
}

/// Returns where the clock is at the end of a film whose last stops have no time.
double secondsAtEnd(const Cue &last, Time duration, const ClockOptions &options, const Survey &layers) {
  if (options.end)
    return *options.end;
  return layers.last > last.seconds ? layers.endOfClock(last.seconds, duration - last.time) : last.seconds;
}

/// Returns how many seconds pass on the clock in one of the film while it waits. A clock cannot stand, since
/// the Temporal Controller and the style of the labels tell the film's time by it.
double creepOf(const std::vector<Cue> &cues) {
  // The controller needs a new millisecond for each frame.
  constexpr double kSlowest = 1.0 / kUsualFrame;
  // Files keep 15 digits of a number, and those must still tell one millisecond of the film from the next.
  constexpr double kShareOfFarthestTime = 1e-11;
  const double farthest = std::max(std::abs(cues.front().seconds), std::abs(cues.back().seconds));
  return std::max(kSlowest, kShareOfFarthestTime * farthest);
}

/// The clock's rate is 1 and its knots lie on whole milliseconds, so a label's `skips` hold it exactly.
Clock clockThrough(const std::vector<Cue> &cues) {
  const double creep = creepOf(cues);
  std::vector<Clock::Knot> epochs;
  qint64 milliseconds = std::llround(1000 * cues.front().seconds);
  Time before = 0;
  for (const Cue &cue : cues) {
    const qint64 afterCreeping = milliseconds + qint64(std::ceil(creep * double(cue.time - before)));
    milliseconds = std::max<qint64>(std::llround(1000 * cue.seconds), afterCreeping);
    epochs.push_back({.time = cue.time, .skipped = double(milliseconds - cue.time) / 1000});
    before = cue.time;
  }
  return Clock::through(std::move(epochs), 1);
}

} // namespace

void makeTimeForClock(const Story &story, std::vector<TourStop> &stops) {
  constexpr Time kRunWithoutFlight = 3000;
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    if (story.stops[stop].runsOn())
      stops[stop].hold = std::max<Time>(1, stops[stop].hold);
    if (stop == 0 || stops[stop].flight)
      continue;
    const View &from = stops[stop - 1].view;
    const View &to = stops[stop].view;
    const std::optional<StopTime> &leaves = story.stops[stop - 1].end;
    const std::optional<StopTime> &arrives = story.stops[stop].start;
    if (leaves && arrives && leaves->seconds < arrives->seconds && from.centre == to.centre &&
        from.pixelSize == to.pixelSize && from.rotation == to.rotation && from.tilt == to.tilt)
      stops[stop].flight = kRunWithoutFlight;
  }
}

StoryClock clockOfStory(const Story &story, const std::vector<Span> &holds, const ClockOptions &options,
                        const Survey &layers) {
  const Time duration = holds.back().end;
  const double shift = story.hasTimesOfDay ? shiftOfTimesOfDay(options, layers) : 0;
  std::vector<Cue> cues = cuesOfStops(story, holds, shift);
  const Cue first = cues.front();
  const Cue last = cues.back();
  QStringList warnings = checkOptions(options, first, last, duration);
  if (first.time > 0)
    cues.insert(cues.begin(),
                Cue{.time = 0, .seconds = options.start.value_or(std::min(layers.first, first.seconds))});
  if (last.time < duration)
    cues.push_back({.time = duration, .seconds = secondsAtEnd(last, duration, options, layers)});
  const bool missesLayers =
      cues.back().seconds < layers.first || (cues.front().seconds > layers.last && !layers.lastAppears);
  if (std::isfinite(layers.first) && missesLayers)
    warnings << Text::tr("The tour's clock runs from %1 to %2, but the times of the layers lie between %3 "
                         "and %4. Check the times of the stops.")
                    .arg(clockText(cues.front().seconds), clockText(cues.back().seconds),
                         clockText(layers.first), clockText(layers.last));
  else if (std::isfinite(layers.first))
    warnings << warningsOfStopsWithoutData(story, shift, layers);
  return {.clock = clockThrough(cues), .warnings = warnings};
}

} // namespace tl
