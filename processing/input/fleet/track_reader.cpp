#include "processing/input/fleet/track_reader.h"

#include "core/run/limits.h"
#include "processing/input/route/feature_times.h"
#include "processing/input/route/route_file.h"
#include "processing/input/route/route_fixes.h"
#include "processing/input/source/layer_origin.h"
#include "processing/input/source/lifetimes.h"
#include "processing/qgis/map_crs.h"
#include "processing/qgis/whole_features.h"

#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

#include <span>

namespace tl {
namespace {

constexpr auto kTrackPoints = "|layername=track_points";
/// Only this many features of a layer of lines are asked whether they have times.
constexpr int kLinesAskedForTimes = 20;

QString filePathOf(const QgsVectorLayer &layer) {
  return QgsProviderRegistry::instance()
      ->decodeUri(layer.providerType(), layer.source())
      .value("path")
      .toString();
}

/// Returns the file's name without its folder, its suffix, and the “.gz” after that.
QString recordingNameOf(QString path) {
  if (path.endsWith(".gz", Qt::CaseInsensitive))
    path.chop(3);
  return QFileInfo(path).completeBaseName();
}

bool hasTrackPoints(const QgsVectorLayer &layer) {
  const QgsFields fields = layer.fields();
  return layer.geometryType() == compat::kPointGeometry && fields.lookupField("track_fid") >= 0 &&
         fields.lookupField("track_seg_id") >= 0 && fields.lookupField("time") >= 0;
}

std::unique_ptr<QgsVectorLayer> unstyledLayerAt(const QString &source, const QString &name, const Run &run) {
  const QgsVectorLayer::LayerOptions options(run.context().transformContext(), /*loadDefaultStyle=*/false);
  return std::make_unique<QgsVectorLayer>(source, name, "ogr", options);
}

/// Returns the names of the tracks whose points a layer has, by their `track_fid`.
QHash<int, QString> namesOfTracksOf(const QgsVectorLayer &points, const Run &run) {
  QHash<int, QString> names;
  const auto tracks =
      unstyledLayerAt(points.source().section('|', 0, 0) + "|layername=tracks", points.name(), run);
  if (!tracks->isValid())
    return names;
  for (const QgsFeature &track : wholeFeaturesOf(*tracks))
    names.insert(int(track.id()), track.attribute("name").toString().simplified());
  return names;
}

/// Returns a feature's vertices on WGS 84, without its time and its numbers.
RouteFeature pieceOf(const QgsFeature &feature, const MapProjection &toWgs84) {
  RouteFeature piece;
  piece.id = feature.id();
  const QgsGeometry geometry = feature.geometry();
  for (QgsGeometryConstPartIterator parts = geometry.constParts(); !geometry.isEmpty() && parts.hasNext();) {
    const QgsAbstractGeometry *part = parts.next();
    if (part->isEmpty())
      continue;
    std::vector<RouteFeature::Vertex> &vertices = piece.parts.emplace_back();
    for (auto vertex = part->vertices_begin(); vertex != part->vertices_end(); ++vertex) {
      const Point place = toWgs84.toMap(Point{(*vertex).x(), (*vertex).y()});
      vertices.push_back({.position = {place.x, place.y}, .measure = (*vertex).m()});
    }
  }
  return piece;
}

/// Returns a line's list of times if it has one for each vertex. Two times are just the line's start and end.
QVariantList timesOfVertices(const QgsFeature &line, FeatureTimes &times) {
  const QVariantList listed = times.of(line, {}).toList();
  const int vertices = line.geometry().isEmpty() ? 0 : line.geometry().constGet()->nCoordinates();
  return listed.size() > 2 && listed.size() == vertices ? listed : QVariantList();
}

/// Holds the features of one track until all are read. Piece i is made from row i.
struct TrackRows {
  QString ownName;
  int number = 0;
  RouteFeatures pieces = {};
  QgsFeatureList rows = {};

  void add(RouteFeature piece, const QgsFeature &row) {
    piece.number = int(pieces.size());
    pieces.push_back(std::move(piece));
    rows << row;
  }
  QString title() const { return ownName.isEmpty() ? QString::number(number) : ownName; }
};

/// The times are read, filled in and judged like those of a route. Strays are left to the moving points.
RecordedTrack recordedTrackOf(const TrackRows &read, const Recording &recording) {
  // Many receivers name a track after its start, which does not tell who it is.
  static const QRegularExpression kJustATime(R"(^\d{4}-\d\d-\d\d[T ][\d:.+Z-]+$)");
  RecordedTrack track{.ownName = read.ownName.contains(kJustATime) ? QString() : read.ownName,
                      .number = read.number};
  if (recording.fixes.size() < 2)
    track.flaw = Text::tr("It has fewer than two points.");
  else if (std::ranges::all_of(recording.fixes, isBlank, &Recording::Fix::time))
    track.flaw = Text::tr("It has no times, so it cannot move. Export it again with its times.");
  else
    track.flaw = recording.whyNoTimes();
  if (!track.flaw.isEmpty() || !recording.withTimes)
    return track;
  const Recording::Selection &timed = *recording.withTimes;
  track.fixes.reserve(timed.fixes.size());
  for (std::size_t i = 0; i < timed.fixes.size(); ++i)
    track.fixes.push_back({.seconds = timed.route.points[i].seconds,
                           .place = timed.fixes[i]->position,
                           .row = read.rows[timed.fixes[i]->featureNumber]});
  return track;
}

std::vector<RecordedTrack> tracksOfPoints(const ChosenLayer &chosen, const Run &run) {
  const auto &layer = *qobject_cast<const QgsVectorLayer *>(chosen.layer);
  const MapProjection toWgs84(layer.crs(), wgs84(), run.context().transformContext());
  const QHash<int, QString> names = namesOfTracksOf(layer, run);
  FeatureTimes times("time", layer, &layer, layer.name(), {});
  times.load();
  const Limit limit(Quantity::Points);
  double count = 0;
  std::map<int, TrackRows> read;
  WholeFeatures features(layer.name(), [&] { return layer.getFeatures(); });
  for (QgsFeature feature; features.next(feature);) {
    run.checkCancelled();
    if (chosen.selection && !chosen.selection->contains(feature.id()))
      continue;
    limit.check(++count);
    const int fid = feature.attribute("track_fid").toInt();
    RouteFeature piece = pieceOf(feature, toWgs84);
    piece.time = times.of(feature, {});
    piece.segment = feature.attribute("track_seg_id").toInt();
    read.try_emplace(fid, TrackRows{.ownName = names.value(fid), .number = fid + 1})
        .first->second.add(std::move(piece), feature);
  }
  std::vector<RecordedTrack> tracks;
  tracks.reserve(read.size());
  for (const auto &[fid, rows] : read)
    tracks.push_back(
        recordedTrackOf(rows, recordingOfPoints(rows.pieces, {.layer = rows.title(), .timeName = "time"})));
  return tracks;
}

/// Returns a line's `name`, or else its display name if that is a text and so no row number.
QString nameOfLine(const QgsFeature &line, QgsExpression &displayName, const QgsExpressionContext &context) {
  const int field = line.fields().lookupField("name");
  const QVariant name = field >= 0 ? line.attribute(field) : displayName.evaluate(&context);
  return field >= 0 || isText(name) ? idOf(name).simplified() : QString();
}

} // namespace

bool isDeviceFile(const QString &path) {
  static const QRegularExpression kSuffix(R"(\.(fit|tcx|igc|nmea|plt)(\.gz)?$)",
                                          QRegularExpression::CaseInsensitiveOption);
  return path.contains(kSuffix);
}

bool isGpxFile(const QString &path) {
  return path.endsWith(".gpx", Qt::CaseInsensitive) || path.endsWith(".gpx.gz", Qt::CaseInsensitive);
}

TrackReader::TrackReader(QString parameter, QString trackId, const Run &run)
    : mParameter(std::move(parameter)), mTrackId(std::move(trackId)), mRun(run) {}

std::vector<TrackReader::LineInFile> &TrackReader::linesInFileOf(const QgsVectorLayer &layer) {
  const QString path = filePathOf(layer);
  const auto [entry, isNew] = mLinesByPath.try_emplace(path);
  if (isNew) {
    const bool needsCopy = isDeviceFile(path) || isGpxFile(path);
    for (TimedLine &line : timedLinesIn(needsCopy ? readableFileOf(path, mParameter, mRun).path : path))
      entry->second.push_back({.line = std::move(line)});
  }
  return entry->second;
}

QVariantList TrackReader::timesAlong(const RouteFeature &piece, const QString &owner,
                                     std::vector<LineInFile> &lines) {
  const auto isSamePlace = [](LonLat place, const RouteFeature::Vertex &vertex) {
    constexpr double kDegreesOfRounding = 1e-6;
    return !(std::abs(place.lon - vertex.position.lon) > kDegreesOfRounding ||
             std::abs(place.lat - vertex.position.lat) > kDegreesOfRounding);
  };
  QVariantList times;
  QSet<const LineInFile *> used;
  for (const std::vector<RouteFeature::Vertex> &part : piece.parts) {
    // Some readers join the segments of a track, so a part may be made of several lines of the file.
    for (std::span rest = part; !rest.empty();) {
      // Two vehicles may have the very same way. Their features come in the file's order, so each takes the
      // first line that is free.
      const auto found = std::ranges::find_if(lines, [&](const LineInFile &candidate) {
        const std::vector<LonLat> &places = candidate.line.positions;
        return (candidate.owner.isEmpty() || candidate.owner == owner) && !used.contains(&candidate) &&
               places.size() <= rest.size() &&
               std::equal(places.begin(), places.end(), rest.begin(), isSamePlace);
      });
      if (found == lines.end()) {
        std::fill_n(std::back_inserter(times), rest.size(), QVariant());
        break;
      }
      found->owner = owner;
      used << &*found;
      times << found->line.times;
      rest = rest.subspan(found->line.positions.size());
    }
  }
  return times;
}

bool TrackReader::isRecording(const QgsVectorLayer &layer) {
  if (layer.geometryType() != compat::kLineGeometry)
    return hasTrackPoints(layer);
  // The tracks of a GPX file count even without times, so that the user hears why they do not move.
  if (const QString path = filePathOf(layer); isGpxFile(path) || isDeviceFile(path))
    return layer.source().contains("=track");
  if (!linesInFileOf(layer).empty())
    return true;
  const MapProjection toWgs84(layer.crs(), wgs84(), mRun.context().transformContext());
  FeatureTimes times({}, layer, &layer, layer.name(), {});
  QgsFeatureIterator lines = layer.getFeatures(QgsFeatureRequest().setLimit(kLinesAskedForTimes));
  for (QgsFeature line; lines.nextFeature(line);) {
    RouteFeature piece = pieceOf(line, toWgs84);
    piece.time = timesOfVertices(line, times);
    if (!piece.parts.empty() &&
        !std::ranges::all_of(recordingOfLines({piece}, {}, {}).fixes, isBlank, &Recording::Fix::time))
      return true;
  }
  return false;
}

std::vector<RecordedTrack> TrackReader::tracksOfLines(const ChosenLayer &chosen) {
  const auto &layer = *qobject_cast<const QgsVectorLayer *>(chosen.layer);
  const MapProjection toWgs84(layer.crs(), wgs84(), mRun.context().transformContext());
  QgsExpressionContext context = expressionsFor(layer, mRun);
  context.setFields(layer.fields());
  FeatureExpression trackId(canBeEvaluated(mTrackId, layer.fields()) ? mTrackId : QString(), "TRACK_ID",
                            layer.name(), context);
  QgsExpression displayName(layer.displayExpression());
  FeatureTimes times({}, layer, &layer, layer.name(), context);
  std::vector<LineInFile> &linesInFile = linesInFileOf(layer);
  const QString table = tableNameOf(layer);
  const Limit limit(Quantity::Points);
  double vertices = 0;
  std::vector<TrackRows> read;
  QHash<QString, std::size_t> indexOfId;
  for (int number = 0; const QgsFeature &line : wholeFeaturesOf(layer)) {
    mRun.checkCancelled();
    RouteFeature piece = pieceOf(line, toWgs84);
    ++number;
    if (piece.parts.empty() || line.geometry().type() != compat::kLineGeometry)
      continue;
    // A line that is not selected still takes its times, which another on the same way would else get.
    piece.time = linesInFile.empty()
                     ? timesOfVertices(line, times)
                     : timesAlong(piece, table + ':' + QString::number(line.id()), linesInFile);
    if (chosen.selection && !chosen.selection->contains(line.id()))
      continue;
    vertices += line.geometry().constGet()->nCoordinates();
    limit.check(vertices);
    context.setFeature(line);
    const QString id = idOf(trackId.value(context));
    const std::size_t index = indexOfId.value(id, read.size());
    if (index == read.size()) {
      const QString name = nameOfLine(line, displayName, context);
      read.push_back({.ownName = name.isEmpty() ? id : name, .number = number});
    }
    if (!id.isEmpty())
      indexOfId.insert(id, index);
    read[index].add(std::move(piece), line);
  }
  std::vector<RecordedTrack> tracks;
  tracks.reserve(read.size());
  for (const TrackRows &rows : read)
    tracks.push_back(recordedTrackOf(
        rows,
        recordingOfLines(rows.pieces, {}, {.layer = rows.title(), .timeName = Text::tr("its vertices")})));
  return tracks;
}

RecordedTracks TrackReader::tracksOf(const ChosenLayer &chosen) {
  auto *layer = qobject_cast<QgsVectorLayer *>(chosen.layer);
  // The layers of all GPX files have the same few names, which tell nothing.
  const QString path = filePathOf(*layer);
  return {.layer = layer,
          .source = layer->publicSource(),
          .name = isGpxFile(path) || isDeviceFile(path) ? recordingNameOf(path) : tableNameOf(*layer),
          .tracks = hasTrackPoints(*layer) ? tracksOfPoints(chosen, mRun) : tracksOfLines(chosen)};
}

TrackReader::File TrackReader::fileAt(const QString &path) {
  const auto [readable, outline] = readableFileOf(path, mParameter, mRun);
  std::unique_ptr<QgsVectorLayer> points =
      unstyledLayerAt(readable + kTrackPoints, recordingNameOf(path), mRun);
  if (!points->isValid())
    fail(Text::tr(
             "%1: “%2” cannot be read as a recording. Copy it from the device again, or export it as GPX.")
             .arg(mParameter, path));
  File file{.tracks = {.layer = points.get(), .source = path + kTrackPoints, .name = points->name()},
            .hasWaypoints = outline.waypoints > 0};
  mRun.context().temporaryLayerStore()->addMapLayer(points.release());
  std::vector<RecordedTrack> &tracks = file.tracks.tracks;
  tracks = tracksOfPoints({.layer = file.tracks.layer}, mRun);
  // A flight is written twice, with two kinds of height.
  if (const int flight = outline.flightTrack + 1; flight > 0)
    std::erase_if(tracks, [&](const RecordedTrack &track) { return track.number != flight; });
  // GPSBabel makes up the name of a device's track, such as “GNSSALTTRK”.
  if (isDeviceFile(path) && tracks.size() == 1)
    tracks.front().ownName.clear();
  return file;
}

} // namespace tl
