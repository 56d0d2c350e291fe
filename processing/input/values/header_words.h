#pragma once

#include <QStringList>

#include <vector>

/// The one table of the words by which we guess what a column holds.
namespace tl {

/// What a word of a header stands for. `header_words.cpp` lists the words of each.
enum class Word {
  // Positions.
  Longitude,
  Latitude,
  PlainX,
  PlainY,
  Position,
  LatitudeFirstSource,
  BesideCoordinate,
  North,
  South,
  East,
  West,
  Negative,
  NorthOrSouth,
  EastOrWest,
  Hemisphere,
  Direction,
  Heading,
  Degrees,
  Radians,
  Semicircles,
  TenToFifth,
  TenToSixth,
  TenToSeventh,
  PackedMinutes,
  Unnamed,
  Maximum,
  Altitude,
  Metres,
  Feet,
  // Times.
  UsualTime,
  Time,
  CountOfTime,
  ListOfTimes,
  Date,
  LooseDate,
  NoTime,
  TimeOfStoring,
  Utc,
  Receiver,
  Zone,
  NameOfZone,
  ClockFormat,
  DayFirst,
  MonthFirst,
  Year,
  Month,
  Day,
  Hour,
  Minute,
  Second,
  Start,
  End,
  // Units of time.
  Nanoseconds,
  Microseconds,
  Milliseconds,
  Seconds,
  Minutes,
  Hours,
  Days,
  DoubtfulUnit,
  Since,
  Elapsed,
  // Trips.
  Trip,
  Identifier,
  TripByItself,
  Shape,
  Counter,
  Measure,
  // Edits.
  EditStart,
  EditEnd,
  EditMoment,
  EditDuration,
  LooseBound,
  FilmTime,
  Frames,
  EditText,
  EditName,
  EditLayer,
  EditFeature,
  EditTrack,
  EditNote,
  // These mean nothing to us, but people join them to other words.
  Joined,
  ShortJoined
};

/// Each phrase is one word or several, in lower case. Longer phrases come first.
const std::vector<QStringList> &phrasesOf(Word meaning);
/// Whether some phrase has this word. The names of zones do not count, or “latest” would be a latitude.
bool isUsualWord(const QString &word);

} // namespace tl
