#include "processing/input/source/stored_tracks.h"

#include "processing/qgis/map_crs.h"

#include <QDataStream>

namespace tl {
namespace {

/// The heading is that of the way from so many milliseconds before to as many after, so that an icon turns
/// at a fix and does not jump.
constexpr Time kReachOfHeading = 120;
/// Every Qt that we build with reads and writes this version of its streams.
constexpr auto kVersionOfTrackStream = QDataStream::Qt_5_12;

/// Numbers are stored as the steps from one to the next, which are small and so compress well.
class StepCoder {
public:
  void write(QDataStream &stream, qint64 number) { stream << number - std::exchange(mLast, number); }
  qint64 read(QDataStream &stream) {
    qint64 step = 0;
    stream >> step;
    return mLast += step;
  }

private:
  qint64 mLast = 0;
};

/// Reads a count, and calls `readItem` so many times, or until the stream ends.
void readEach(QDataStream &stream, const std::function<void()> &readItem) {
  qint64 count = 0;
  for (stream >> count; count > 0 && stream.status() == QDataStream::Ok; --count)
    readItem();
}

void writeTrack(QDataStream &stream, const PointTrack &track, double precision) {
  stream << track.id << qint64(track.lifetime.size());
  for (const Span span : track.lifetime)
    stream << qint64(span.start) << qint64(span.end);
  StepCoder time;
  StepCoder x;
  StepCoder y;
  stream << qint64(track.path.fixes().size());
  for (const Fix &fix : track.path.fixes()) {
    time.write(stream, fix.time);
    x.write(stream, std::llround(fix.position.x / precision));
    y.write(stream, std::llround(fix.position.y / precision));
  }
  StepCoder feature;
  stream << qint64(track.rows.size());
  for (const PointTrack::Row &row : track.rows) {
    time.write(stream, row.from);
    feature.write(stream, row.feature);
    for (const QVariant &value : row.values)
      stream << value;
  }
}

std::optional<PointTrack> readTrack(QDataStream &stream, const StoredTracks &stored) {
  PointTrack track;
  stream >> track.id;
  readEach(stream, [&] {
    qint64 start = 0;
    qint64 end = 0;
    stream >> start >> end;
    track.lifetime.push_back({.start = start, .end = end});
  });
  StepCoder time;
  StepCoder x;
  StepCoder y;
  std::vector<Fix> fixes;
  readEach(stream, [&] {
    Fix &fix = fixes.emplace_back();
    fix.time = time.read(stream);
    fix.position.x = double(x.read(stream)) * stored.precision;
    fix.position.y = double(y.read(stream)) * stored.precision;
  });
  StepCoder feature;
  readEach(stream, [&] {
    PointTrack::Row &row = track.rows.emplace_back();
    row.from = time.read(stream);
    row.feature = feature.read(stream);
    row.values.resize(stored.columns.size());
    for (QVariant &value : row.values)
      stream >> value;
  });
  if (fixes.empty() || track.rows.empty() || track.lifetime.empty())
    return std::nullopt;
  track.path = Track(std::move(fixes));
  return track;
}

} // namespace

const PointTrack::Row &PointTrack::rowAt(Time time) const {
  const auto next = std::ranges::upper_bound(rows, time, {}, &Row::from);
  return next == rows.begin() ? *next : next[-1];
}

double PointTrack::headingAt(Time time) const {
  // The way across a pause or across the map's seam is not travelled, so only one span of the life counts.
  const auto later = std::ranges::upper_bound(lifetime, time, {}, &Span::start);
  const Span life = later == lifetime.begin() ? *later : later[-1];
  const Time now = std::clamp(time, life.start, life.end);
  const Point here = path.at(now);
  Point run = path.at(std::min(life.end, now + kReachOfHeading)) -
              path.at(std::max(life.start, now - kReachOfHeading));
  const std::vector<Fix> &fixes = path.fixes();
  const auto next = std::ranges::upper_bound(fixes, now, {}, &Fix::time);
  for (auto fix = next; run == Point() && fix != fixes.begin() && fix[-1].time >= life.start; --fix)
    run = here - fix[-1].position;
  for (auto fix = next; run == Point() && fix != fixes.end() && fix->time <= life.end; ++fix)
    run = fix->position - here;
  return degrees(std::atan2(run.x, run.y));
}

QString packedTracks(const StoredTracks &stored) {
  QByteArray bytes;
  QDataStream stream(&bytes, QIODevice::WriteOnly);
  stream.setVersion(kVersionOfTrackStream);
  const PointLook &look = stored.look;
  stream << crsText(stored.layerCrs) << crsText(stored.mapCrs) << stored.precision << qint64(stored.tail)
         << look.renderer << look.opacity << qint32(look.blendMode) << look.zoomedIn << look.zoomedOut
         << stored.isFleet << stored.columns << qint64(stored.tracks.size());
  for (const PointTrack &track : stored.tracks)
    writeTrack(stream, track, stored.precision);
  // Higher levels take several times as long, and save little.
  constexpr int kCompressionLevel = 2;
  return QString::fromLatin1(qCompress(bytes, kCompressionLevel).toBase64());
}

std::optional<StoredTracks> unpackedTracks(const QString &packed) {
  if (packed.isEmpty())
    return std::nullopt;
  QDataStream stream(qUncompress(QByteArray::fromBase64(packed.toLatin1())));
  stream.setVersion(kVersionOfTrackStream);
  StoredTracks stored;
  PointLook &look = stored.look;
  QString layerCrs;
  QString mapCrs;
  qint64 tail = 0;
  qint32 blendMode = 0;
  stream >> layerCrs >> mapCrs >> stored.precision >> tail >> look.renderer >> look.opacity >> blendMode >>
      look.zoomedIn >> look.zoomedOut >> stored.isFleet >> stored.columns;
  stored.layerCrs = QgsCoordinateReferenceSystem(layerCrs);
  stored.mapCrs = QgsCoordinateReferenceSystem(mapCrs);
  stored.tail = tail;
  look.blendMode = QPainter::CompositionMode(blendMode);
  readEach(stream, [&] {
    if (std::optional<PointTrack> track = readTrack(stream, stored))
      stored.tracks.push_back(std::move(*track));
  });
  if (stream.status() != QDataStream::Ok)
    return std::nullopt;
  return stored;
}

} // namespace tl
