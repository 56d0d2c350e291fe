#include "core/camera/readings.h"

namespace tl {
namespace {

// A recorded speed is averaged over the longer of these two times to either side.
constexpr double kLeastRealSecondsOfAverage = 1;
constexpr double kLeastFilmSecondsOfAverage = 0.2;

double metresAt(const Trace &trace, double second) {
  const std::size_t next =
      std::upper_bound(trace.seconds.begin() + 1, trace.seconds.end() - 1, second) - trace.seconds.begin();
  const double length = trace.seconds[next] - trace.seconds[next - 1];
  const double share = length > 0 ? (second - trace.seconds[next - 1]) / length : 1;
  return mix(trace.metres[next - 1], trace.metres[next], share);
}

double meanSpeedBetween(const Trace &trace, double fromSecond, double toSecond) {
  const double from = std::max(fromSecond, 0.0);
  const double to = std::min(toSecond, trace.seconds.back());
  return to > from ? (metresAt(trace, to) - metresAt(trace, from)) / (to - from) : 0;
}

/// Of several readings within one millisecond, the last counts. Only the very first is never replaced.
void addReading(const Waypoint &reading, Journey &readings) {
  if (readings.empty() || reading.time > readings.back().time)
    readings.push_back(reading);
  else if (readings.size() > 1)
    readings.back().traveller = reading.traveller;
}

} // namespace

Journey readingsAlong(const Trace &trace, bool isRecorded, const std::vector<double> &seconds,
                      TimeLapse timeLapse) {
  const double window = std::max(kLeastRealSecondsOfAverage, kLeastFilmSecondsOfAverage * timeLapse.rate);
  // The speed changes within this many real seconds of a point. For a set speed, it is a millisecond of film.
  const double secondsOfChange = isRecorded ? window : timeLapse.rate / 1000;
  Journey readings;
  for (std::size_t leg = 0; leg + 1 < seconds.size(); ++leg) {
    const double length = seconds[leg + 1] - seconds[leg];
    if (length <= 0)
      continue;
    const auto readAt = [&](double share) {
      const double now = mix(trace.seconds[leg], trace.seconds[leg + 1], share);
      const double speed = isRecorded ? meanSpeedBetween(trace, now - window, now + window)
                                      : meanSpeedBetween(trace, trace.seconds[leg], trace.seconds[leg + 1]);
      addReading({.time = timeLapse.filmTimeOf(seconds[leg] + share * length),
                  .traveller = {.position = {},
                                .metres = mix(trace.metres[leg], trace.metres[leg + 1], share),
                                .speed = speed,
                                .altitude = mix(trace.altitudes[leg], trace.altitudes[leg + 1], share)}},
                 readings);
    };
    readAt(0);
    // In the middle of a long leg the speed is constant, so that part gets a reading at both its ends.
    const double shareOfChange = secondsOfChange / length;
    if (shareOfChange < 0.5) {
      if (isRecorded)
        readAt(shareOfChange);
      readAt(1 - shareOfChange);
    }
    if (leg + 2 == seconds.size())
      readAt(1);
  }
  return readings;
}

} // namespace tl
