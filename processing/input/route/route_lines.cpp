#include "processing/input/route/route_lines.h"

#include "core/camera/strays.h"
#include "processing/input/route/recording.h"

namespace tl {

/// If such lines were joined, the route would go out on one and back on the next.
void keepOneOfAlternatives(RouteFeatures &lines, const QString &layer, const Run &run) {
  const auto endsOf = [](const RouteFeature &piece) {
    return std::pair(piece.parts.front().front().position, piece.parts.back().back().position);
  };
  const std::pair<LonLat, LonLat> ends = endsOf(lines.front());
  // Two ends are the same if they lie within 2% of the distance from start to finish.
  const double near = metresBetween(ends.first, ends.second) / 50;
  const auto hasSameEnds = [&](const RouteFeature &piece) {
    return metresBetween(endsOf(piece).first, ends.first) < near &&
           metresBetween(endsOf(piece).second, ends.second) < near;
  };
  if (lines.size() < 2 || !std::ranges::all_of(lines, hasSameEnds))
    return;
  run.warn(
      Text::tr(
          "The route “%1” has %2 lines between the same ends, and only the first, feature %3, is used. To "
          "choose another, select it or filter the layer.")
          .arg(layer, QString::number(lines.size()), QString::number(lines.front().id)));
  lines.resize(1);
}

Route chained(const RouteFeatures &lines, bool keepsOrder, const QString &layer, const Run &run) {
  std::vector<RoutePart> parts;
  int strays = 0;
  QString firstStray;
  for (const RouteFeature &piece : lines) {
    for (const std::vector<RouteFeature::Vertex> &vertices : piece.parts) {
      Route line;
      for (const RouteFeature::Vertex &vertex : vertices)
        line.points.push_back({vertex.position});
      const std::vector<bool> isStray = straysOf(line, /*mayBeDrawn=*/true);
      std::vector<LonLat> points;
      std::vector<double> altitudes;
      for (std::size_t i = 0; i < vertices.size(); ++i) {
        if (!isStray[i]) {
          points.push_back(vertices[i].position);
          altitudes.push_back(vertices[i].altitude);
          continue;
        }
        if (strays == 0)
          firstStray = fixText(layer, piece.id, int(i));
        ++strays;
      }
      // If at least half of the vertices are strays and no leg is left, the fault lies with the CRS.
      if (2 * points.size() <= vertices.size() && points.size() < 2)
        fail(Text::tr("%1 has coordinates that its CRS cannot hold. Assign the right CRS to the layer.")
                 .arg(featureText(layer, piece.id)));
      const auto isElsewhere = [&](LonLat point) {
        return point.lon != points[0].lon || point.lat != points[0].lat;
      };
      if (std::ranges::any_of(points, isElsewhere))
        parts.push_back(
            {.points = points, .speed = piece.speed, .scale = piece.scale, .altitudes = altitudes});
    }
  }
  if (strays > 0)
    warnOfStrays(strays, firstStray, run);
  ChainedRoute whole = chainParts(parts, keepsOrder);
  warnOfGaps(whole.gaps, layer, run);
  return std::move(whole.route);
}

RouteFeatures segmentsOutOfOrder(const RouteFeatures &points) {
  const auto areOneSegment = [](const RouteFeature &a, const RouteFeature &b) {
    return a.track == b.track && a.segment == b.segment;
  };
  if (std::ranges::adjacent_find(points, std::not_fn(areOneSegment)) == points.end())
    return {};
  RouteFeatures lines;
  std::vector<RoutePart> parts;
  double listedGaps = 0;
  for (const RouteFeature &point : points) {
    if (point.parts.empty() || !std::isfinite(point.parts[0][0].position.lat))
      continue;
    const RouteFeature::Vertex vertex = point.parts[0][0];
    if (lines.empty() || !areOneSegment(lines.back(), point)) {
      listedGaps += parts.empty() ? 0 : metresBetween(parts.back().points.back(), vertex.position);
      lines.emplace_back(point).parts = {{}};
      parts.emplace_back();
    }
    lines.back().parts[0].push_back(vertex);
    parts.back().points.push_back(vertex.position);
  }
  std::erase_if(parts, [](const RoutePart &part) { return part.points.size() < 2; });
  try {
    double gaps = 0;
    for (const RouteGap &gap : chainParts(parts, /*keepOrder=*/false).gaps)
      gaps += gap.metres;
    // The new order must cut the gaps to a third, and save more than a receiver's error of some metres.
    return 3 * gaps + 10 < listedGaps ? lines : RouteFeatures();
  } catch (const InvalidRoute &) {
    return {};
  }
}

} // namespace tl
