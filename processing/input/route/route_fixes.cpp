#include "processing/input/route/route_fixes.h"

#include "processing/input/route/timed_lines.h"
#include "processing/input/values/values.h"

#include <QFileInfo>

#include <set>

namespace tl {
namespace {

using Vertex = RouteFeature::Vertex;

/// Returns a vertex's M value if it can be a Unix time. Values that would lie before 1973 are more likely
/// distances.
QVariant timeInMeasure(const Vertex &vertex) {
  return vertex.measure >= 1e8 ? vertex.measure : QVariant();
}

/// Rounds a place to about a decimetre, so that two readings of it compare equal.
std::pair<double, double> keyOf(LonLat place) {
  return {std::round(place.lon * 1e6), std::round(place.lat * 1e6)};
}

/// Removes the tracks that lie on a line from the list, and returns them.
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
  const auto timeOf = [&](const Vertex &vertex, std::size_t index) -> QVariant {
    if (std::size_t(times.size()) == count)
      return times[int(index)];
    if (!isBlank(timeInMeasure(vertex)))
      return timeInMeasure(vertex);
    // Two times are those of the line's ends.
    if (times.size() == 2 && index == 0)
      return times[0];
    if (times.size() == 2 && index + 1 == count)
      return times[1];
    return {};
  };
  std::vector<TimedLine> parts;
  std::size_t index = 0;
  for (const std::vector<Vertex> &part : line.parts) {
    TimedLine &own = parts.emplace_back();
    for (const Vertex &vertex : part) {
      own.positions.push_back(vertex.position);
      own.altitudes.push_back(vertex.altitude);
      own.times << timeOf(vertex, index);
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
      recording.fixes.push_back({.position = vertex.position,
                                 .speed = point.speed,
                                 .time = takesMeasures ? timeInMeasure(vertex) : point.time,
                                 .feature = point.id,
                                 .featureNumber = point.number,
                                 .track = point.track,
                                 .segment = point.segment,
                                 .altitude = vertex.altitude,
                                 .scale = point.scale});
    }
  }
  return recording;
}

Recording recordingOfLines(const RouteFeatures &lines, const QString &path, Recording empty) {
  Recording recording = std::move(empty);
  std::vector<TimedLine> tracks = timedLinesIn(path);
  const bool hasMeasures = !isBlank(timeInMeasure(lines.front().parts.front().front()));
  if (!tracks.empty())
    recording.timeName = QFileInfo(path).fileName();
  else if (hasMeasures || recording.timeName.isEmpty())
    recording.timeName = "M";
  int segment = 0;
  for (const RouteFeature &line : lines) {
    const std::vector<TimedLine> own = takeTracksOf(line, tracks);
    for (const TimedLine &part : own.empty() ? partsWithTimes(line) : own) {
      ++segment;
      for (int i = 0; i < part.times.size(); ++i)
        recording.fixes.push_back({.position = part.positions[i],
                                   .speed = line.speed,
                                   .time = part.times[i],
                                   .feature = line.id,
                                   .featureNumber = line.number,
                                   .vertex = i,
                                   .track = line.number,
                                   .segment = segment,
                                   .altitude = part.altitudes[i],
                                   .scale = line.scale});
    }
  }
  return recording;
}

} // namespace tl
