#pragma once

#include <QVariant>

#include <optional>
#include <vector>

/// A tour's *story* is what its stops say of the clock: where it is as each hold begins, and as it ends.
namespace tl {

/// Holds a stop's two times as the user wrote them. Either may be blank.
struct WrittenStopTimes {
  QString title; ///< A message starts with this, as in "Stop 2, “Harbour”,".
  QVariant start;
  QVariant end;
};

/// Says what the two times are called where the user gave them.
struct StopTimeNames {
  QString start = "STOP_TIME";
  QString end = "STOP_END_TIME";
  /// If the times come from a field, this is its name, which may say that its numbers are years.
  QString field = {};
};

struct StopTime {
  double seconds = 0; ///< These are Unix seconds.
  QString messageStart; ///< A message starts with this, as in "Stop 2, “Harbour”, has the STOP_TIME “1850”".
};

struct StopTimes {
  std::optional<StopTime> start;
  std::optional<StopTime> end; ///< If only the start is given, this is the same, so that the clock waits.

  bool runsOn() const { return start && end && end->seconds > start->seconds; }
};

struct Story {
  std::vector<StopTimes> stops; ///< There is one for each stop, and their times never fall.
  bool hasTimes = false;
  /// The times were written without a date, and so count from the midnight of the clock's default day.
  bool hasTimesOfDay = false;
  QString decision; ///< This sentence for the log says how the times were read. It may be empty.
};

/// Reads the times of all stops as one column. Fails with the stop's title if a time cannot be read, or if
/// the clock would run backwards.
Story readStory(const std::vector<WrittenStopTimes> &stops, const StopTimeNames &names);

} // namespace tl
