#include "processing/film/camera/story.h"

#include "processing/input/values/time_column.h"
#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"

namespace tl {
namespace {

/// A stored camera holds its clock to the millisecond only within this many seconds of 1970.
constexpr double kFarthestStopTime = 9.8e11;

/// Reads the times of a tour one after the other, and sees to it that none lies before the one it follows.
class RisingTimes {
public:
  explicit RisingTimes(const TimeColumn &column) : mColumn(column) {}

  /// Returns nothing for a blank value.
  std::optional<StopTime> read(const QString &stopTitle, const QString &name, const QVariant &value) {
    if (isBlank(value))
      return std::nullopt;
    const QString messageStart = Text::tr("%1 has the %2 “%3”").arg(stopTitle, name, value.toString());
    const std::optional<TimeColumn::Instant> instant = mColumn.read(value);
    if (!instant)
      fail(Text::tr("%1, which cannot be read. %2").arg(messageStart, TimeColumn::hint()));
    if (!(std::abs(instant->seconds) < kFarthestStopTime))
      fail(Text::tr("%1, which the clock cannot hold. Keep within 29,000 years of the year 1.")
               .arg(messageStart));
    const double seconds =
        mColumn.hasTimesOfDay() ? mMidnights.unwrapped(instant->seconds) : instant->seconds;
    if (seconds < mLatest)
      fail(Text::tr("%1, but the clock is at “%2” by then, and cannot run backwards. Correct the time, or "
                    "the order of the stops.")
               .arg(messageStart, mLatestText));
    mLatest = seconds;
    mLatestText = value.toString();
    return StopTime{.seconds = seconds, .messageStart = messageStart};
  }

private:
  const TimeColumn &mColumn;
  Midnights mMidnights;
  double mLatest = -HUGE_VAL;
  QString mLatestText;
};

} // namespace

Story readStory(const std::vector<WrittenStopTimes> &stops, const StopTimeNames &names) {
  TimeColumn column(Text::tr("The stops' time"), names.field, TimeColumn::Of::Events);
  for (const WrittenStopTimes &stop : stops) {
    column.see(stop.start);
    column.see(stop.end);
  }
  Story story;
  story.decision = column.decide();
  story.hasTimesOfDay = column.hasTimesOfDay();
  RisingTimes times(column);
  for (const WrittenStopTimes &stop : stops) {
    const std::optional<StopTime> start = times.read(stop.title, names.start, stop.start);
    const std::optional<StopTime> end = times.read(stop.title, names.end, stop.end);
    story.stops.push_back({.start = start, .end = end ? end : start});
    story.hasTimes = story.hasTimes || start || end;
  }
  return story;
}

} // namespace tl
