#include "processing/input/route/route_fixes.h"

#include "processing/input/route/timed_lines.h"
#include "processing/input/values/values.h"

#include <QFileInfo>

#include <set>

namespace tl {
namespace {

using Vertex = RouteFeature::Vertex;

/// M values below this are more likely distances than Unix times.
QVariant timeInMeasure(const Vertex &vertex) {
  return vertex.measure >= 1e8 ? vertex.measure : QVariant();
}

std::pair<double, double> keyOf(LonLat place) {
  return {std::round(place.lon * 1e6), std::round(place.lat * 1e6)};
}

/// Takes the tracks that lie on a line out of a list.
std::vector<TimedLine> takeTracksOf(const RouteFeature &line, std::vector<TimedLine> &tracks) {
  std::set<std::pair<double, double>> places;
  for (std::size_t part = 0; part < line.parts.size() && !tracks.empty(); ++part) {
    for (const Vertex &vertex : line.parts[part]) {
      if (std::isfinite(vertex.position.lon))
        places.insert(keyOf(vertex.position));
    }
  }
  const auto isOnLine = [&](LonLat place) {
    return !std::isfinite(place.lon + place.lat) || places.contains(keyOf(place));
  };
  const auto taken = std::stable_partition(tracks.begin(), tracks.end(), [&](const TimedLine &track) {
    return !std::ranges::all_of(track.positions, isOnLine);
  });
  std::vector<TimedLine> own(std::make_move_iterator(taken), std::make_move_iterator(tracks.end()));
  tracks.erase(taken, tracks.end());
  return own;
}

std::vector<TimedLine> partsWithTimes(const RouteFeature &line) {
  const QVariantList times = line.time.toList();
  std::size_t count = 0;
  for (const std::vector<Vertex> &part : line.parts)
    count += part.size();
  std::vector<TimedLine> parts;
  std::size_t index = 0;
  for (const std::vector<Vertex> &part : line.parts) {
    TimedLine &own = parts.emplace_back();
    for (const Vertex &vertex : part) {
      own.positions.push_back(vertex.position);
      own.altitudes.push_back(vertex.altitude);
      own.times << (std::size_t(times.size()) == count        ? times[int(index)]
                    : !isBlank(timeInMeasure(vertex))         ? timeInMeasure(vertex)
                    : times.size() == 2 && index == 0         ? times[0]
                    : times.size() == 2 && index + 1 == count ? times[1]
                                                              : QVariant());
      ++index;
    }
  }
  return parts;
}

} // namespace

Recording recordingOfPoints(const RouteFeatures &points, Recording empty) {
  Recording recording = std::move(empty);
  const bool takesMeasures =
      recording.timeName.isEmpty() || std::ranges::all_of(points, isBlank, &RouteFeature::time);
  recording.timeName = recording.timeName.isEmpty() ? "M" : recording.timeName;
  recording.fixes.reserve(points.size());
  for (const RouteFeature &point : points) {
    for (std::size_t part = 0; part < std::max<std::size_t>(1, point.parts.size()); ++part) {
      const Vertex vertex = point.parts.empty() ? Vertex{{NAN, NAN}} : point.parts[part].front();
      recording.fixes.push_back({vertex.position, point.speed,
                                 takesMeasures ? timeInMeasure(vertex) : point.time, point.id, point.number,
                                 -1, point.track, point.segment, vertex.altitude, point.scale});
    }
  }
  return recording;
}

Recording recordingOfLines(const RouteFeatures &lines, const QString &path, Recording empty) {
  Recording recording = std::move(empty);
  std::vector<TimedLine> tracks = timedLinesIn(path);
  const bool hasMeasures = !isBlank(timeInMeasure(lines.front().parts.front().front()));
  recording.timeName = !tracks.empty()                               ? QFileInfo(path).fileName()
                       : hasMeasures || recording.timeName.isEmpty() ? "M"
                                                                     : recording.timeName;
  int segment = 0;
  for (const RouteFeature &line : lines) {
    const std::vector<TimedLine> own = takeTracksOf(line, tracks);
    for (const TimedLine &part : own.empty() ? partsWithTimes(line) : own) {
      ++segment;
      for (int i = 0; i < part.times.size(); ++i)
        recording.fixes.push_back({part.positions[i], line.speed, part.times[i], line.id, line.number, i,
                                   line.number, segment, part.altitudes[i], line.scale});
    }
  }
  return recording;
}

} // namespace tl
