#include "processing/qgis/edge/map_gaps.h"

#include "processing/qgis/qgis_versions.h"

#include <map>
#include <mutex>

namespace tl {
namespace {

/// The search starts with cells whose side has this many degrees.
constexpr int kFirstCell = 10;
/// The search has its south-western corner here. The cells lie off the round degrees, so that a seam along
/// the date line or the equator is well inside one.
constexpr double kFirstMeridian = -174.7;
constexpr double kFirstParallel = -94.85;
/// A seam along a meridian is found to within this many degrees, which is a centimetre.
constexpr double kSeamWidth = 1e-7;
/// Any other edge of the map is found to within this many degrees.
constexpr double kHorizonStep = 0.35;
/// A side is straight enough if its middle lies off the straight line by at most this share of its length. At
/// a jump the share is a half.
constexpr double kMostBend = 0.1;

/// Holds where the corners, the middles of the sides and the centre of a rectangle lie on the map.
class Samples {
public:
  Samples(const QgsRectangle &rectangle, const std::function<Point(Point)> &toMap) {
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column)
        mPoints[row][column] = toMap({mix(rectangle.xMinimum(), rectangle.xMaximum(), column / 2.0),
                                      mix(rectangle.yMinimum(), rectangle.yMaximum(), row / 2.0)});
    }
  }

  int heldCount() const {
    int count = 0;
    for (const auto &row : mPoints)
      count += int(std::ranges::count_if(row, &Point::isFinite));
    return count;
  }
  bool hasEvenRows() const {
    return std::ranges::all_of(mPoints, [](const auto &row) { return isEven(row[0], row[1], row[2]); });
  }
  bool hasEvenColumns() const {
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int column) {
      return isEven(mPoints[0][column], mPoints[1][column], mPoints[2][column]);
    });
  }
  bool areAllEven() const { return heldCount() == 9 && hasEvenRows() && hasEvenColumns(); }

private:
  /// Three points that are all off the map are even too, since no edge passes between them.
  static bool isEven(Point first, Point middle, Point last) {
    if (!first.isFinite() && !middle.isFinite() && !last.isFinite())
      return true;
    // Where a pole is one point, its row has no length but for rounding.
    const double rounding = 1e-3 + 1e-9 * middle.length();
    return (middle - mix(first, last, 0.5)).length() <= kMostBend * (last - first).length() + rounding;
  }

  std::array<std::array<Point, 3>, 3> mPoints;
};

Point heldPoint(const MapProjection &projection, Point source) {
  const Point mapped = projection.toMap(source);
  return mapped.isFinite() && projection.holds(source, mapped) ? mapped : Point{NAN, NAN};
}

/// Returns the rectangles within a cell that the map does not show evenly.
std::vector<QgsRectangle> gapsIn(const QgsRectangle &cell, const MapProjection &fromDegrees) {
  const Samples samples(cell, [&](Point place) {
    return heldPoint(fromDegrees, {std::remainder(place.x, 360), place.y});
  });
  if (samples.areAllEven())
    return {};
  const bool splitsSideways =
      !samples.hasEvenRows() && cell.width() > (samples.hasEvenColumns() ? kSeamWidth : kHorizonStep);
  const bool splitsUpward = !samples.hasEvenColumns() && cell.height() > kHorizonStep;
  if (!splitsSideways && !splitsUpward)
    return {cell};

  std::array<QgsRectangle, 2> halves{cell, cell};
  if (splitsSideways && (!splitsUpward || cell.width() >= cell.height())) {
    halves[0].setXMaximum(cell.center().x());
    halves[1].setXMinimum(cell.center().x());
  } else {
    halves[0].setYMaximum(cell.center().y());
    halves[1].setYMinimum(cell.center().y());
  }
  std::vector<QgsRectangle> gaps = gapsIn(halves[0], fromDegrees);
  std::ranges::copy(gapsIn(halves[1], fromDegrees), std::back_inserter(gaps));
  return gaps;
}

QgsGeometry searchForGaps(const MapProjection &fromDegrees) {
  QVector<QgsGeometry> gaps;
  for (int east = 0; east < 360; east += kFirstCell) {
    for (int north = 0; kFirstParallel + north < 90; north += kFirstCell) {
      const QgsRectangle cell(kFirstMeridian + east, std::max(-90.0, kFirstParallel + north),
                              kFirstMeridian + (east + kFirstCell),
                              std::min(90.0, kFirstParallel + (north + kFirstCell)));
      for (const QgsRectangle &gap : gapsIn(cell, fromDegrees))
        gaps << QgsGeometry::fromRect(gap);
    }
  }
  return gaps.isEmpty() ? QgsGeometry() : QgsGeometry::unaryUnion(gaps);
}

} // namespace

bool showsEvenly(const MapProjection &projection, const QgsRectangle &rectangle) {
  return Samples(rectangle, [&](Point source) { return heldPoint(projection, source); }).areAllEven();
}

QgsGeometry gapsOf(const QgsCoordinateReferenceSystem &map, const QgsCoordinateTransformContext &context) {
  static std::mutex mutex;
  // A geometry remembers its bounds at first use, so threads cannot share one.
  static std::map<QString, QByteArray> knownAsWkb;
  const std::lock_guard lock(mutex);
  const auto [known, isNew] = knownAsWkb.try_emplace(map.toWkt(compat::kFullWkt) +
                                                     context.calculateCoordinateOperation(wgs84(), map));
  if (isNew)
    known->second = searchForGaps(MapProjection(wgs84(), map, context)).asWkb();
  QgsGeometry gaps;
  if (!known->second.isEmpty())
    gaps.fromWkb(known->second);
  return gaps;
}

} // namespace tl
