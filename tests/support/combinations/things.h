#pragma once

#include "tests/support/combinations/globe.h"

namespace tl::test::combinations {

/// The Unix time at which each film's story begins, 2024-05-01 08:00 UTC.
constexpr double kStoryStart = 1'714'550'400;

enum class Shape { Point, Line, Area };

/// What a feature truly is, whatever file holds it.
struct Thing {
  int number = 0; ///< Its feature id, where a file stores one.
  QString name;
  Shape shape = Shape::Point;
  Patch patch;
  std::vector<Point> corners; ///< In the patch's plane. An area ends with its first.
  double begins = -HUGE_VAL;  ///< Unix seconds.
  double ends = HUGE_VAL;
  Point travel = {}; ///< How far a moving point goes in its life, in the patch's plane.

  bool moves() const { return travel != Point(); }

  QgsPointXY placeAt(double unixSeconds) const {
    const double share = moves() ? std::clamp((unixSeconds - begins) / (ends - begins), 0.0, 1.0) : 0;
    return patch.at(corners.front() + travel * share);
  }

  /// In degrees, with longitudes that run on beyond 180° and never jump.
  QgsPolylineXY vertices(int perEdge) const {
    QgsPolylineXY line{patch.at(corners.front())};
    for (std::size_t corner = 1; corner < corners.size(); ++corner) {
      for (int step = 1; step <= perEdge; ++step) {
        const QgsPointXY next = patch.at(mix(corners[corner - 1], corners[corner], double(step) / perEdge));
        line << QgsPointXY(line.back().x() + std::remainder(next.x() - line.back().x(), 360), next.y());
      }
    }
    return line;
  }

  /// Through those vertices. An area around a pole is closed along the pole, as Antarctica usually is.
  QgsGeometry inDegrees(int perEdge) const {
    QgsPolylineXY line = vertices(perEdge);
    if (shape == Shape::Area && std::abs(line.back().x() - line.front().x()) > 180) {
      const double pole = std::copysign(90, line.front().y());
      line << QgsPointXY(line.back().x(), pole) << QgsPointXY(line.front().x(), pole) << line.front();
    } else if (shape == Shape::Area) {
      line.back() = line.front();
    }
    return through(line);
  }

  QgsGeometry through(const QgsPolylineXY &line) const {
    return shape == Shape::Point  ? QgsGeometry::fromPointXY(line.front())
           : shape == Shape::Line ? QgsGeometry::fromPolylineXY(line)
                                  : QgsGeometry::fromPolygonXY({line});
  }
};

inline Point drawOffset(Dice &dice, double longest) {
  const double length = dice.between(0, longest);
  return Rotation::ofDegrees(dice.between(0, 360)).apply({length, 0});
}

/// A point, a bent line or a rough hexagon, which reaches about `size` from its middle.
inline std::vector<Point> drawCorners(Dice &dice, Shape shape, Point middle, double size) {
  const double turn = dice.between(0, 360);
  const auto cornerAt = [&](double angle, double distance) {
    return middle + Rotation::ofDegrees(turn + angle).apply({distance, 0});
  };
  if (shape == Shape::Point)
    return {middle};
  if (shape == Shape::Line)
    return {cornerAt(0, size), middle, cornerAt(dice.between(150, 210), size)};
  std::vector<Point> ring;
  for (int angle = 0; angle < 360; angle += 60)
    ring.push_back(cornerAt(angle, size * dice.between(0.7, 1)));
  ring.push_back(ring.front());
  return ring;
}

/// Makes the things of one film, each with a name of its own.
class ThingMaker {
public:
  /// `way` is where the camera goes, in the region's plane.
  ThingMaker(const Region &region, std::vector<Point> way) : mRegion(region), mWay(std::move(way)) {}

  Thing nearTheWay(Dice &dice, Shape shape) {
    const int leg = dice.below(mWay.size() - 1);
    // Many lie near a corner of the way, where a tour stops.
    const Point onWay = mix(mWay[leg], mWay[leg + 1], dice.oneOf({0.0, 1.0, dice.unit()}));
    const Point middle = onWay + drawOffset(dice, 0.16);
    return around(dice, shape, mRegion.patch, middle, dice.between(0.1, 0.35));
  }

  /// On the far side of the globe, and across the edge or the horizon of each map CRS. Most are at the
  /// region's latitude, where a shape that is torn would run through the view.
  std::vector<Thing> farAway(Dice &dice, Shape shape) {
    const QgsPointXY centre = mRegion.patch.centre;
    const double level = std::clamp(centre.y(), -75.0, 75.0);
    std::vector<Thing> things;
    for (const QgsPointXY &place : {QgsPointXY(centre.x() + 180, -centre.y()),
                                    {centre.x() + 180, level},
                                    {180, level},
                                    {-30, level},
                                    {centre.x() + 90, 0}})
      things.push_back(around(dice, shape, {wrapped(place), 500e3}, drawOffset(dice, 0.3), 1));
    return things;
  }

  Thing around(Dice &dice, Shape shape, const Patch &patch, Point middle, double size) {
    ++mCount;
    const QString word = dice.oneOf({"Ash", "Birch", "Hazel", "Oak", "Rowan", "Yew"});
    return {.number = mCount,
            .name = word + ' ' + QString::number(mCount),
            .shape = shape,
            .patch = patch,
            .corners = drawCorners(dice, shape, middle, size)};
  }

private:
  Region mRegion;
  std::vector<Point> mWay;
  int mCount = 0;
};

} // namespace tl::test::combinations
