#pragma once

#include "core/geometry/turned_box.h"
#include "core/geometry/typed_point.h"

#include <array>

/// Every event is the start or the end of a *condition* on the offset between two points of the map.
/// SpanFinder finds those times, and needs three members of a condition:
///  - `margins` returns some numbers that are all positive just where the condition holds. They are in map
///    units, and never divided by the pixel size, so on a pure pan or zoom they are linear in time.
///  - `curvature` returns a bound on the margins' second derivative between two keyframes.
///  - `slack` returns a bound on how much the margins change if the pose is a little different.
namespace tl {

/// Boxes that only touch do not overlap. They must reach this many pixels into each other, so that rounding
/// errors do not decide it.
constexpr double kTouch = 1e-6;

/// This stands for a pixel size with no upper limit, since infinite margins could not be interpolated.
constexpr double kHugePixelSize = 1e100;

/// All that a condition depends on at one moment.
struct Pose {
  MapPoint offset; ///< The map's rotation has not been applied to it.
  Rotation rotation;
  double pixelSize = 1;

  /// Returns the offset along the axes of the screen, but still in map units.
  MapPoint turnedOffset() const { return offset.turned(rotation); }
};

/// Upper bounds on how a pose moves between two keyframes. Lengths are in map units, angles in radians and
/// times in milliseconds.
struct MotionBounds {
  double distance = 0; ///< This bounds the length of the offset.
  double speed = 0;    ///< This bounds how fast the offset changes.
  double turnRate = 0;
  double pixelSize = 0;
  double zoomRate = 0; ///< This bounds how fast the pixel size changes.

  /// Returns a bound on the second derivative of a vector that turns with the map. The vector is at most
  /// `length` long, and on the map it changes evenly by at most `change` in a millisecond.
  double curvatureOf(double length, double change) const {
    return turnRate * (turnRate * length + 2 * change);
  }
};

/// Says how far the true pose may be from one that stands for a whole range of keyframes.
struct PoseUncertainty {
  double distance = 0;  ///< This is the length of the assumed offset, in map units.
  double shift = 0;     ///< The true offset is at most this many map units from the assumed one.
  double turn = 0;      ///< The true rotation is at most this many radians from the assumed one.
  double pixelSize = 0; ///< The true pixel size is at most this.
};

/// Holds while the offset, as seen on the screen, lies inside a box.
struct InsideBox {
  Box box;

  /// Returns the condition that `moving`, at the offset, overlaps `fixed`, at the origin. They must reach
  /// more than `depth` into each other, both in x and in y.
  static InsideBox overlap(const Box &moving, const Box &fixed, ScreenPoint depth = {kTouch, kTouch}) {
    return {.box = {.left = fixed.left - moving.right() + depth.x,
                    .bottom = fixed.bottom - moving.top() + depth.y,
                    .width = fixed.width + moving.width - 2 * depth.x,
                    .height = fixed.height + moving.height - 2 * depth.y}};
  }

  /// Returns the condition that `moving`, at the offset, lies wholly inside `fixed`, at the origin.
  static InsideBox containment(const Box &moving, const Box &fixed) {
    return {.box = {.left = fixed.left - moving.left,
                    .bottom = fixed.bottom - moving.bottom,
                    .width = fixed.width - moving.width,
                    .height = fixed.height - moving.height}};
  }

  /// The margins are the distances from the left, the right, the bottom and the top side.
  std::array<double, 4> margins(const Pose &pose) const {
    const MapPoint at = pose.turnedOffset();
    const double size = pose.pixelSize;
    return {at.x - box.left * size, box.right() * size - at.x, at.y - box.bottom * size,
            box.top() * size - at.y};
  }
  static double curvature(const MotionBounds &motion) {
    return motion.curvatureOf(motion.distance, motion.speed);
  }
  static double slack(const PoseUncertainty &error) { return error.shift + error.turn * error.distance; }
};

/// Holds while the pixel size lies in a range. It does not depend on the offset.
struct InsideScaleRange {
  double minPixelSize = 0;
  double maxPixelSize = kHugePixelSize;

  std::array<double, 2> margins(const Pose &pose) const {
    return {pose.pixelSize - minPixelSize, maxPixelSize - pose.pixelSize};
  }
  static double curvature(const MotionBounds &) { return 0; }
  static double slack(const PoseUncertainty &) { return 0; }
};

/// Holds while a box that hangs over a corner of the view has enough of its area inside. For each corner,
/// that area is the product of how far the box reaches past the two edges.
struct EnoughInCorner {
  InsideBox overlapsView;
  double neededArea = 0; ///< It is in square pixels.
  /// The margins are areas. This constant factor brings them to the order of map units, like all others.
  double lengthPerArea = 1;

  std::array<double, 4> margins(const Pose &pose) const {
    const auto [left, right, bottom, top] = overlapsView.margins(pose);
    const double needed = neededArea * pose.pixelSize * pose.pixelSize;
    return {(left * bottom - needed) * lengthPerArea, (left * top - needed) * lengthPerArea,
            (right * bottom - needed) * lengthPerArea, (right * top - needed) * lengthPerArea};
  }
  /// This follows from the product rule, with bounds on each factor and on its first derivative.
  double curvature(const MotionBounds &motion) const {
    const double reach = overlapsView.box.reach();
    const double depth = motion.distance + reach * motion.pixelSize;
    const double rate = motion.speed + motion.turnRate * motion.distance + reach * motion.zoomRate;
    return 2 *
           (depth * InsideBox::curvature(motion) + rate * rate +
            neededArea * motion.zoomRate * motion.zoomRate) *
           lengthPerArea;
  }
  /// No bound is given, so each stretch between two keyframes is looked at.
  static double slack(const PoseUncertainty &) { return HUGE_VAL; }
};

/// Holds while a box at the offset meets the segment from the origin to `end`, if that points into the given
/// quadrant of the screen. In any other quadrant the condition is too strict, and never too lax, so the union
/// of all four is exact.
struct MeetsSegment {
  Box box;
  MapPoint end;
  bool rightward = true;
  bool upward = true;

  /// The first four margins say that the box overlaps the segment's bounding box. The last two say that it
  /// has a corner on each side of the segment's line.
  std::array<double, 6> margins(const Pose &pose) const {
    const double size = pose.pixelSize;
    // The segment is seen from the anchor of the box.
    const MapPoint from = pose.turnedOffset() * -1;
    const MapPoint run = end.turned(pose.rotation);
    const MapPoint to = from + run;
    const Point direction = run.plain() * (1 / end.length());
    const MapPoint low((rightward ? from : to).x, (upward ? from : to).y);
    const MapPoint high((rightward ? to : from).x, (upward ? to : from).y);
    const ScreenPoint leftmost(upward ? box.left : box.right(), rightward ? box.top() : box.bottom);
    const ScreenPoint rightmost(upward ? box.right() : box.left, rightward ? box.bottom : box.top());
    return {high.x - box.left * size,
            box.right() * size - low.x,
            high.y - box.bottom * size,
            box.top() * size - low.y,
            (inMapUnits(leftmost, size) - from).leftOf(direction),
            -(inMapUnits(rightmost, size) - from).leftOf(direction)};
  }
  double curvature(const MotionBounds &motion) const {
    return motion.curvatureOf(motion.distance + end.length() + box.reach() * motion.pixelSize,
                              motion.speed + box.reach() * motion.zoomRate);
  }
  double slack(const PoseUncertainty &error) const {
    return error.shift + error.turn * (error.distance + end.length() + box.reach() * error.pixelSize);
  }
};

/// Holds while a direction on the map appears within some angle of a direction on the screen. It does not
/// depend on the offset, and its margin has no unit.
struct PointsToward {
  Point onMap;
  Point onScreen;
  double cosineOfAngle = 0;

  std::array<double, 1> margins(const Pose &pose) const {
    return {dot(pose.rotation.apply(onMap), onScreen) - cosineOfAngle};
  }
  static double curvature(const MotionBounds &motion) { return motion.turnRate * motion.turnRate; }
  static double slack(const PoseUncertainty &error) { return error.turn; }
};

/// Holds while a point of a label that turns with the map is inside a box. The label's anchor is at the
/// offset.
struct TurningPointInsideBox {
  ScreenPoint fromAnchor;
  Box box;

  std::array<double, 4> margins(const Pose &pose) const {
    Pose ofPoint = pose;
    ofPoint.offset = pose.offset + inMapUnits(fromAnchor, pose.pixelSize);
    return InsideBox{.box = box}.margins(ofPoint);
  }
  double curvature(const MotionBounds &motion) const {
    return motion.curvatureOf(motion.distance + fromAnchor.length() * motion.pixelSize,
                              motion.speed + fromAnchor.length() * motion.zoomRate);
  }
  double slack(const PoseUncertainty &error) const {
    return error.shift + error.turn * (error.distance + fromAnchor.length() * error.pixelSize);
  }
};

/// Holds while a box at the offset, which turns with the map, overlaps a level box at the origin. By the
/// separating axis theorem, that is so while their projections overlap on the two axes of each box.
///
/// The lengths of the projections have absolute values in them, which are not smooth. So the condition is
/// made for one quadrant of the screen, and is right only while the turning box points into that.
class TurningBoxOverlapsBox {
public:
  /// The quadrant is given by the signs of its x and y.
  TurningBoxOverlapsBox(const TurnedBox &turning, const Box &level, Point quadrant)
      : mTurning(turning), mLevelCentre(level.centre()), mLevelSize{level.width, level.height},
        mQuadrant(quadrant), mReach(turning.centre.length() + mLevelCentre.length() +
                                    (turning.size.length() + mLevelSize.length()) / 2) {}

  std::array<double, 8> margins(const Pose &pose) const {
    const double size = pose.pixelSize;
    const Point along = pose.rotation.apply(mTurning.along);
    const MapPoint turningCentre = pose.offset + inMapUnits(ScreenPoint(mTurning.centre), size);
    const MapPoint apart = turningCentre.turned(pose.rotation) - inMapUnits(mLevelCentre, size);
    const double apartAlong = apart.along(along);
    const double apartAcross = apart.leftOf(along);

    // On each axis, the boxes overlap while their centres are nearer than half the sum of their projections.
    const Point cosAndSin{mQuadrant.x * along.x, mQuadrant.y * along.y};
    const Point sinAndCos{cosAndSin.y, cosAndSin.x};
    const auto limitFor = [&](double ownSide, double otherProjection) {
      return ((ownSide + otherProjection) / 2 - kTouch) * size;
    };
    const double limitX = limitFor(mLevelSize.x, dot(mTurning.size, cosAndSin));
    const double limitY = limitFor(mLevelSize.y, dot(mTurning.size, sinAndCos));
    const double limitAlong = limitFor(mTurning.size.x, dot(mLevelSize, cosAndSin));
    const double limitAcross = limitFor(mTurning.size.y, dot(mLevelSize, sinAndCos));
    return {limitX - apart.x,          limitX + apart.x,         limitY - apart.y,
            limitY + apart.y,          limitAlong - apartAlong,  limitAlong + apartAlong,
            limitAcross - apartAcross, limitAcross + apartAcross};
  }
  double curvature(const MotionBounds &motion) const {
    return motion.curvatureOf(motion.distance + mReach * motion.pixelSize,
                              motion.speed + mReach * motion.zoomRate);
  }
  double slack(const PoseUncertainty &error) const {
    return error.shift + error.turn * (error.distance + mReach * error.pixelSize);
  }

private:
  TurnedBox mTurning;
  ScreenPoint mLevelCentre;
  Point mLevelSize;
  Point mQuadrant;
  double mReach; ///< This bounds, in pixels, how far the boxes reach from their anchors, taken together.
};

} // namespace tl
