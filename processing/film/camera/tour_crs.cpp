#include "processing/film/camera/tour_crs.h"

namespace tl {
namespace {

constexpr int kMeridians = 360;
/// A tour within a radius of this many degrees gets a local CRS. In a larger one, north would lean on a
/// stereographic map.
constexpr double kLargestLocalTour = 3;
/// Past this latitude Mercator swells too much, so a tour with a radius of up to `kLargestPolarTour` degrees
/// is stereographic.
constexpr double kFarthestOnMercator = 80;
constexpr double kLargestPolarTour = 40;
/// Past this latitude Mercator is of no use at all, so any tour within about a hemisphere is stereographic.
constexpr double kEndOfMercator = 85;
constexpr double kLargestTourWithPole = 80;
/// Web Mercator, which basemaps have, is used if its seam is this many degrees from all of the tour.
constexpr int kClearOfSeam = 20;

int meridianOf(double longitude) {
  return (int(std::floor(longitude)) % kMeridians + kMeridians) % kMeridians;
}

/// Returns for each degree of longitude how bad a seam would be there. Cutting a stop is far worse than
/// cutting a flight.
std::array<int, kMeridians> harmOfSeams(const std::vector<Whereabouts> &stops) {
  constexpr int kCutStop = 1000;
  std::array<int, kMeridians> harm{};
  const auto add = [&](double from, double to, int amount) {
    const double west = std::floor(std::min(from, to));
    for (int degree = 0; degree < kMeridians && west + degree <= std::max(from, to); ++degree)
      harm[meridianOf(west + degree)] += amount;
  };
  for (std::size_t stop = 0; stop < stops.size(); ++stop) {
    for (const std::vector<LonLat> &part : stops[stop]) {
      const auto [west, east] = std::ranges::minmax(part, {}, &LonLat::lon);
      add(west.lon, east.lon, kCutStop);
    }
    const double here = stops[stop].front().front().lon;
    if (stop > 0)
      add(here, here + std::remainder(stops[stop - 1].front().front().lon - here, 360), 1);
  }
  return harm;
}

} // namespace

Whereabouts whereaboutsOf(const QgsGeometry &shape, const MapProjection &toDegrees) {
  Whereabouts parts;
  for (QgsGeometryConstPartIterator next = shape.constParts(); next.hasNext();) {
    const QgsAbstractGeometry *part = next.next();
    std::vector<LonLat> points;
    for (auto vertex = part->vertices_begin(); !part->isEmpty() && vertex != part->vertices_end(); ++vertex) {
      const Point place = toDegrees.toMap(Point{(*vertex).x(), (*vertex).y()});
      const double before = points.empty() ? place.x : points.back().lon;
      if (place.isFinite() && std::abs(place.y) <= 90)
        points.push_back({before + std::remainder(place.x - before, 360), place.y});
    }
    if (!points.empty())
      parts.push_back(std::move(points));
  }
  return parts;
}

QgsCoordinateReferenceSystem crsForTour(const std::vector<Whereabouts> &stops) {
  std::vector<LonLat> places;
  for (const Whereabouts &stop : stops) {
    for (const std::vector<LonLat> &part : stop)
      places.insert(places.end(), part.begin(), part.end());
  }
  const double radius = capAround(places).radius;
  const auto fromEquator = [](LonLat place) { return std::abs(place.lat); };
  const double latitude = fromEquator(std::ranges::max(places, {}, fromEquator));
  if (radius < kLargestLocalTour || (latitude > kFarthestOnMercator && radius < kLargestPolarTour) ||
      (latitude > kEndOfMercator && radius < kLargestTourWithPole))
    return conformalCrsFor(places);
  const std::array<int, kMeridians> harm = harmOfSeams(stops);
  const int least = std::ranges::min(harm);
  const auto clearanceAt = [&](int seam) {
    int degrees = 0;
    while (degrees < kMeridians / 2 && harm[meridianOf(seam + degrees)] == least &&
           harm[meridianOf(seam - degrees - 1)] == least)
      ++degrees;
    return std::pair(degrees, -harm[meridianOf(seam)]);
  };
  int seam = 180;
  if (clearanceAt(180).first < kClearOfSeam) {
    for (int other = 0; other < kMeridians; ++other) {
      if (clearanceAt(other) > clearanceAt(seam))
        seam = other;
    }
  }
  return seam == 180
             ? QgsCoordinateReferenceSystem("EPSG:3857")
             : QgsCoordinateReferenceSystem::fromProj(
                   QStringLiteral("+proj=merc +lon_0=%1 +datum=WGS84 +units=m +no_defs").arg(seam - 180));
}

bool crossesSeam(LonLat from, LonLat to, const MapProjection &fromDegrees) {
  const double east = std::remainder(to.lon - from.lon, 360);
  const auto at = [&](double share) {
    return fromDegrees.toMap(
        Point{std::remainder(from.lon + share * east, 360), mix(from.lat, to.lat, share)});
  };
  // The way is halved again and again. If it has a jump, its longer half on the map never gets short.
  double startShare = 0;
  double endShare = 1;
  Point start = at(0);
  Point end = at(1);
  const double whole = (end - start).length();
  for (int halving = 0; halving < 8; ++halving) {
    const double share = (startShare + endShare) / 2;
    const Point middle = at(share);
    if ((middle - start).length() > (end - middle).length()) {
      endShare = share;
      end = middle;
    } else {
      startShare = share;
      start = middle;
    }
    if (!((end - start).length() > whole / 3))
      return false;
  }
  // Between opposite meridians, neither way is the short one.
  return std::abs(east) < 180 - 1e-6;
}

} // namespace tl
