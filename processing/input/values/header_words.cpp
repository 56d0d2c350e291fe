#include "processing/input/values/header_words.h"

#include <QSet>

#include <algorithm>
#include <map>

namespace tl {
namespace {

/// Commas separate the phrases. A phrase such as “time stamp” also matches time_stamp, TimeStamp and
/// timestamp, so a joined form is listed only if one of its parts is a single letter.
constexpr std::pair<Word, const char *> kUsualWords[]{
    {Word::Longitude, "longitude, longitud, longitudine, längengrad, laengengrad, long, lon, lng"},
    {Word::Latitude, "latitude, latitud, latitudine, breitengrad, lat"},
    {Word::PlainX, "x, point x, x coord, x coords, x coordinate, x coordinates, xcoord, xcoordinate"},
    {Word::PlainY, "y, point y, y coord, y coords, y coordinate, y coordinates, ycoord, ycoordinate"},
    {Word::Position, "position, pos, coord, coords, coordinate, coordinates, coordinaten, coordonnées, "
                     "coordonnees, coordenadas, koordinate, koordinaten, loc, location, point, point 2 d, "
                     "geo, geom, geometry, wkt, gps"},
    // Flight trackers and Opendatasoft's portals always write the latitude first.
    {Word::LatitudeFirstSource, "call sign, geo point 2 d"},
    {Word::BesideCoordinate, "min, minute, minutes, sec, second, seconds, dir, direction, hem, hemi, "
                             "hemisphere, ref, ns, n s, ew, e w, err, error, acc, accuracy"},
    {Word::North, "n, north"},
    {Word::South, "s, south"},
    {Word::East, "e, east"},
    {Word::West, "w, west"},
    {Word::Negative, "neg, negative, minus"},
    {Word::NorthOrSouth, "ns, n s, sn, s n, north south"},
    {Word::EastOrWest, "ew, e w, we, w e, east west"},
    {Word::Hemisphere, "hem, hemi, hemisphere"},
    {Word::Direction, "dir, direction, ref, ind, indicator"},
    {Word::Heading, "wind, heading, course, bearing"},
    {Word::Degrees, "deg, degs, degree, degrees, dec, decimal, dd, ddd, grad, wgs"},
    {Word::Radians, "rad, radian, radians"},
    {Word::Semicircles, "semi circle, semi circles"},
    // The class Header turns E7, 1e-7 and 10^7 all into the word e7.
    {Word::TenToFifth, "e5"},
    {Word::TenToSixth, "e6, micro deg, micro degree, micro degrees"},
    {Word::TenToSeventh, "e7"},
    {Word::PackedMinutes, "dd mm, ddd mm, nmea"},
    {Word::Unnamed, "unnamed"},
    {Word::Maximum, "max"},
    {Word::Altitude, "ele, elev, elevation, alt, altitude"},
    {Word::Metres, "m, meters, metres"},
    {Word::Feet, "ft, feet"},

    {Word::UsualTime, "time, time stamp, date time, base date time, when, date"},
    {Word::Time, "time, times, zeit, uhr zeit, heure, hora, t, ts, hour, hours, hr, hh mm, hh mm ss, utc, "
                 "gmt, clock"},
    {Word::CountOfTime,
     "time, times, zeit, stamp, stamps, tstamp, epoch, unix, elapsed, date, t, ts, utc, sec, "
     "secs, seconds, millis, milli sec, milli second, milli seconds, ms, when"},
    {Word::ListOfTimes, "times"},
    {Word::Date, "date, dates, datum, fecha"},
    {Word::LooseDate, "date, dates, datum, fecha, data, day, ymd, yyyy"},
    // Such columns hold lengths of time, other things' times, or what only looks like a time.
    {Word::NoTime, "duration, pace, lap, eta, left, remaining, total, travel, delta, diff, sun, sunrise, "
                   "sunset, ofst, offset, zone, id, fid, seq, sequence, index, mmsi, number, no, count, "
                   "counter, serial, lat, latitude, latitud, lon, long, longitude, longitud, lng, x, y, pos, "
                   "position, dist, distance, odo, odometer"},
    {Word::TimeOfStoring,
     "upload, uploaded, create, created, creation, modified, modification, update, "
     "updated, server, receive, received, insert, inserted, import, imported, local, lcl"},
    {Word::Utc, "utc, gmt, zulu"},
    {Word::Receiver, "gps"},
    {Word::Zone, "utc ofst, utc offset, gmt ofst, gmt offset, tz, time zone"},
    {Word::NameOfZone,
     "est, edt, cst, cdt, mst, mdt, pst, pdt, akst, akdt, hst, bst, cet, cest, mez, mesz, eet, "
     "eest, msk, ist, jst, kst, sgt, hkt, awst, aest, aedt, nzst, nzdt"},
    {Word::ClockFormat, "hh mm, h mm, mm ss, m ss"},
    {Word::DayFirst, "dd mm"},
    {Word::MonthFirst, "mm dd"},
    {Word::Year, "year, years, yr, yy, yyyy, jahr, année, annee, año, ano, anno"},
    {Word::Month, "month, mon, mo, mm, monat, mois, mes"},
    {Word::Day, "day, dy, dd, tag, jour, día, dia"},
    {Word::Hour, "hour, hr, hh, stunde, heure, hora"},
    {Word::Minute, "minute, min, mn, mi, mm, minuto"},
    {Word::Second, "second, sec, ss, sekunde, seconde, segundo"},
    {Word::Start, "begin, beginning, start, started, depart, departed, departure"},
    {Word::End, "end, ended, stop, stopped, arrive, arrived, arrival"},

    {Word::Nanoseconds, "ns, nsec, nsecs, nanos, nano s, nano sec, nano secs, nano second, nano seconds"},
    {Word::Microseconds, "us, µs, μs, usec, usecs, micros, micro s, micro sec, micro secs, micro second, "
                         "micro seconds"},
    {Word::Milliseconds,
     "ms, msec, msecs, millis, milli s, milli sec, milli secs, milli second, milli seconds"},
    {Word::Seconds, "s, sec, secs, second, seconds"},
    {Word::Minutes, "min, mins, minute, minutes"},
    {Word::Hours, "h, hr, hrs, hour, hours"},
    {Word::Days, "d, days"},
    // These also stand for other things, as in min_time, us_date and second_visit.
    {Word::DoubtfulUnit, "s, h, d, min, us, second"},
    {Word::Since, "since, elapsed, from, after"},
    {Word::Elapsed, "elapsed"},

    {Word::Trip, "trip, route, line, flight, vehicle, bus, train, ship, vessel, boat, storm, device, tag, "
                 "animal, bird, individual, taxi, user, ride, journey, voyage, trajectory, traj"},
    {Word::Identifier, "id, no, nr, number, name, ident, identifier, identification, local identifier"},
    {Word::TripByItself, "id, sid, name, mmsi, imo, call sign, icao, icao 24"},
    {Word::Shape, "shape id"},
    {Word::Counter, "seq, sequence, order, point no, point nr, point number, point index, point id, pt no, "
                    "pt nr, pt number, pt index, pt id, vertex no, vertex nr, vertex number, vertex index, "
                    "vertex id"},
    {Word::Measure, "lat, latitude, lon, long, lng, longitude, x, y, ele, alt, altitude, speed"},

    {Word::EditStart, "start, starts, begin, begins, from, in, beginn, anfang, von, début, debut, inicio"},
    {Word::EditEnd, "end, ends, stop, to, out, until, till, ende, bis, fin"},
    {Word::EditMoment, "time, time code, tc, at, when, moment"},
    {Word::EditDuration, "duration, length, dauer, durée, duree"},
    {Word::LooseBound, "from, to, in, out, stop, von, bis"},
    {Word::FilmTime, "time, film, in, at, mm ss, m ss, min sec, min s"},
    {Word::Frames, "frame, frames"},
    {Word::EditText, "label, label text, label name"},
    {Word::EditName, "name"},
    {Word::EditLayer, "layer, layer name, source layer, src layer"},
    {Word::EditFeature, "feature, feature id, source fid, source feature, src fid"},
    {Word::EditTrack, "track, track id"},
    {Word::EditNote, "notes, comment, comments, remark, remarks"},

    {Word::Joined,
     "and, of, obs, event, log, record, sample, fix, sys, system, rec, msg, report, acq, birth, "
     "death, found, built, bau, way, punkt, stempel, orts, code, step, wall, sim, boot"},
    // No other word of two letters is seen inside a longer one, or “latin” would be a latitude.
    {Word::ShortJoined, "yy, mm, dd, hh, ss, ms, us, ns, ew, id, no, nr, pt, ts, tz, of"}};

std::map<Word, std::vector<QStringList>> splitUsualWords() {
  std::map<Word, std::vector<QStringList>> table;
  for (const auto &[meaning, list] : kUsualWords) {
    for (const QString &phrase : QString::fromUtf8(list).split(", "))
      table[meaning].push_back(phrase.split(' '));
    std::ranges::stable_sort(table[meaning], std::greater(),
                             [](const QStringList &phrase) { return phrase.size(); });
  }
  return table;
}

} // namespace

const std::vector<QStringList> &phrasesOf(Word meaning) {
  static const std::map<Word, std::vector<QStringList>> kPhrases = splitUsualWords();
  return kPhrases.at(meaning);
}

bool isUsualWord(const QString &word) {
  static const QSet<QString> kAll = [] {
    QSet<QString> all;
    for (const auto &[meaning, list] : kUsualWords) {
      if (meaning == Word::NameOfZone)
        continue;
      for (const QString &own : QString::fromUtf8(list).remove(',').split(' '))
        all << own;
    }
    return all;
  }();
  return kAll.contains(word);
}

} // namespace tl
