#pragma once

#include <QStringList>

#include <vector>

/// This is the one table of the words by which we guess what a column holds.
namespace tl {

/// Says what a word of a header stands for. `header_words.cpp` lists the words of each meaning. One word may
/// have several meanings, since each meaning serves one question that a guess asks.
enum class Word {
  // These meanings find the columns of a position.
  Longitude, ///< It names a longitude, as “lon” does.
  Latitude,  ///< It names a latitude, as “lat” does.
  PlainX,    ///< It names an x coordinate, which is taken as the longitude for want of a better column.
  PlainY,    ///< It names a y coordinate, which is taken as the latitude for want of a better column.
  Position,  ///< It names a column that holds both coordinates, as “location” does.
  LatitudeFirstSource, ///< It shows that the table is from a source that writes the latitude first.
  BesideCoordinate,    ///< It marks a column that only goes with a coordinate, as in lat_min or lat_error.
  North,               ///< It names the northern hemisphere.
  South,               ///< It names the southern hemisphere, so the column's values may need a minus.
  East,                ///< It names the eastern hemisphere.
  West,                ///< It names the western hemisphere, so the column's values may need a minus.
  Negative,            ///< It shows that the values have their own signs, as in “west is negative”.
  NorthOrSouth,        ///< It names both hemispheres of a latitude, as “N/S” does.
  EastOrWest,          ///< It names both hemispheres of a longitude, as “E/W” does.
  Hemisphere,          ///< It names a column of hemispheres, whatever else the header says.
  Direction,           ///< It names a column of hemispheres only beside an axis, as in lat_ref.
  Heading,             ///< It shows that a column's N, S, E and W are bearings, and not hemispheres.
  Degrees,             ///< It says that a coordinate is in plain degrees.
  Radians,             ///< It says that a coordinate is in radians.
  Semicircles,         ///< It names Garmin's unit, of which 2^31 make 180 degrees.
  TenToFifth,          ///< It says that the degrees are multiplied by 10^5.
  TenToSixth,          ///< It says that the degrees are multiplied by 10^6.
  TenToSeventh,        ///< It says that the degrees are multiplied by 10^7, as in latitudeE7.
  PackedMinutes,       ///< It says that degrees and minutes form one number, as in 4807.038.
  Unnamed,             ///< It stands in for an empty header, as in “Unnamed: 3”.
  Maximum,             ///< It marks an upper bound. Beside lat_max, lat_min holds no minutes.
  Altitude,            ///< It names a height.
  Metres,              ///< It says that a height is in metres.
  Feet,                ///< It says that a height is in feet.

  // These meanings find the columns of a time.
  /// It is a usual name for the main time of a table, as “timestamp” is. A header that is just this is
  /// believed whatever its values are.
  UsualTime,
  /// It suggests a time of day, as “hour” and “clock” do. Such a column may complete a date in another one.
  Time,
  /// It suggests a time of any form, also a bare number, as “epoch” and “elapsed” do. This is the widest of
  /// the three, so the values must mostly bear it out.
  CountOfTime,
  ListOfTimes,   ///< It names a field of a line that has one time for each vertex.
  Date,          ///< It surely names a date, so the column's numbers may be a spreadsheet's days.
  LooseDate,     ///< It may name a date, as “day” does. That is enough beside a time of day.
  NoTime,        ///< It rules a column out as the row's time, as “duration” and “id” do.
  TimeOfStoring, ///< It marks a time that any other is preferred to, as “uploaded” and “local” do.
  Utc,           ///< It says that the times are in UTC.
  Receiver,    ///< It names the device, as in gps_year, and is ignored when the parts of a time are matched.
  Zone,        ///< It names a column of offsets from UTC.
  NameOfZone,  ///< It names a zone, as “EST” does. That settles no offset, and gets a warning.
  ClockFormat, ///< It shows that digits are a clock's, as “hhmm” does, and count no unit.
  DayFirst,    ///< It says that dates have the day before the month.
  MonthFirst,  ///< It says that dates have the month before the day.
  Year,        ///< It names a column of years, which may be one part of a date.
  Month,       ///< It names the month of a date that is split over several columns.
  Day,         ///< It names the day of a date that is split over several columns.
  Hour,        ///< It names the hour of a time that is split over several columns.
  Minute,      ///< It names the minute of a time that is split over several columns.
  Second,      ///< It names the second of a time that is split over several columns.
  Start,       ///< It marks the time at which a line of a route begins.
  End,         ///< It marks the time at which a line of a route ends.

  // These meanings find the unit that a column's numbers count.
  Nanoseconds,  ///< It names nanoseconds, as in “time (ns)”.
  Microseconds, ///< It names microseconds, as in “time (us)”.
  Milliseconds, ///< It names milliseconds, as in “time (ms)”.
  Seconds,      ///< It names seconds, of time or of an angle.
  Minutes,      ///< It names minutes, of time or of an angle.
  Hours,        ///< It names hours, as in “time (h)”.
  Days,         ///< It names days, as in “days since 2024-05-01”.
  DoubtfulUnit, ///< It names a unit, but often means something else, as “min” does in min_time.
  Since,        ///< It shows that the word before it is a unit, as in “h since start”.
  Elapsed,      ///< It says that the numbers count from a start, so they are no years or times of day.

  // These meanings find a column that tells several trips in one table apart.
  Trip,         ///< It names a journey or what makes one, as “flight” and “vehicle” do.
  Identifier,   ///< It may follow a word for a trip, as “id” does in trip_id.
  TripByItself, ///< It names trips if it is the whole header, as “mmsi” does.
  Shape,        ///< It is GTFS's shape_id, each of whose values surely is a trip of its own.
  Counter,      ///< It names a column that numbers the points of a trip.
  Measure,      ///< It names a measured value, such as a speed, which never tells trips apart.

  // These meanings find the columns of a table of edits.
  EditStart,    ///< It names the time of the film at which an edit starts.
  EditEnd,      ///< It names the time of the film at which an edit ends.
  EditMoment,   ///< It names a single time, which is taken as the start if no column names that.
  EditDuration, ///< It names how long an edit lasts, which counts if no column names the end.
  /// It is a word for a start or an end that often means something else: “From” may say whose note it is.
  /// Such columns are tried last.
  LooseBound,
  FilmTime,    ///< It adds nothing to the name of a start or an end, as “time” does in “Start time”.
  Frames,      ///< It shows that a start or an end counts frames, which cannot be read as seconds.
  EditText,    ///< It names the column with the text of the label to edit.
  EditName,    ///< It names that column too, but less surely, so it is tried second.
  EditLayer,   ///< It names the column with the label's source layer.
  EditFeature, ///< It names the column with the id of the label's feature.
  EditTrack,   ///< It names the column with the track id of a moving label.
  EditNote,    ///< It names a column of free comments.

  // These two help to split a header that has no spaces.
  Joined,     ///< It means nothing to us, but people join it to other words, as in “obstime”.
  ShortJoined ///< It has only two letters, and is still recognized inside a longer word.
};

/// Returns the phrases with a meaning, the longer ones first. Each is one word or several, in lower case.
const std::vector<QStringList> &phrasesOf(Word meaning);
/// Returns whether some phrase has this word. The names of zones do not count, or “latest” would be a
/// latitude.
bool isUsualWord(const QString &word);

} // namespace tl
