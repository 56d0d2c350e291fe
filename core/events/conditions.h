#pragma once

#include "core/geometry/turned_box.h"

#include <array>

/// Every event is the start or the end of a *condition* on an offset between two things on the map. A
/// condition holds where all its *margins* are positive. Margins are in map units, never divided by the pixel
/// size, so on a pure pan or zoom they are linear in time. Each condition also says how far its margins can
/// stray:
///  - `curvature`: a bound on their second derivative between two keyframes;
///  - `slack`: how far they move if the offset moves by `shift` and the map turns by `turn` radians.
namespace tl {

/// Boxes that only touch do not overlap. This many pixels keep rounding from deciding that.
constexpr double kTouch = 1e-6;

struct Pose {
  Point offset;
  Rotation rotation;
  double pixelSize = 1;
};

/// The largest values between two keyframes; rates are per millisecond.
struct Rates {
  double distance = 0;
  double drift = 0;
  double turn = 0;
  double pixelSize = 0;
  double zoom = 0;

  /// Of a vector that turns with the map, and whose own change is linear.
  double curvatureOf(double length, double change) const { return turn * (turn * length + 2 * change); }
};

/// The offset, on the screen, lies inside a rectangle.
struct InsideBox {
  Box box;

  /// `moving` at the offset overlaps `fixed` at the origin by more than `depth` pixels in x and y.
  static InsideBox overlap(const Box &moving, const Box &fixed, Point depth = {kTouch, kTouch}) {
    return {{fixed.left - moving.right() + depth.x, fixed.bottom - moving.top() + depth.y,
             fixed.width + moving.width - 2 * depth.x, fixed.height + moving.height - 2 * depth.y}};
  }

  std::array<double, 4> margins(const Pose &pose) const {
    const Point at = pose.rotation.apply(pose.offset);
    const double size = pose.pixelSize;
    return {at.x - box.left * size, box.right() * size - at.x, at.y - box.bottom * size,
            box.top() * size - at.y};
  }
  static double curvature(const Rates &rates) { return rates.curvatureOf(rates.distance, rates.drift); }
  static double slack(double distance, double shift, double turn, double /*pixelSize*/) {
    return shift + turn * distance;
  }
};

/// The pixel size lies in a range.
struct InsideScaleRange {
  double least = 0;
  double most = 0;

  std::array<double, 2> margins(const Pose &pose) const {
    return {pose.pixelSize - least, most - pose.pixelSize};
  }
  static double curvature(const Rates &) { return 0; }
  static double slack(double, double, double, double) { return 0; }
};

/// A box that hangs over a corner of the view has more than `area` square pixels inside it. The margins are
/// products of two distances, brought back to map units by a constant.
struct EnoughInCorner {
  InsideBox meeting;
  double area = 0;
  double perUnit = 1;

  std::array<double, 4> margins(const Pose &pose) const {
    const auto depth = meeting.margins(pose);
    const double needed = area * pose.pixelSize * pose.pixelSize;
    return {(depth[0] * depth[2] - needed) * perUnit, (depth[0] * depth[3] - needed) * perUnit,
            (depth[1] * depth[2] - needed) * perUnit, (depth[1] * depth[3] - needed) * perUnit};
  }
  double curvature(const Rates &rates) const {
    const double depth = rates.distance + meeting.box.reach() * rates.pixelSize;
    const double speed = rates.drift + rates.turn * rates.distance + meeting.box.reach() * rates.zoom;
    return 2 * (depth * InsideBox::curvature(rates) + speed * speed + area * rates.zoom * rates.zoom) *
           perUnit;
  }
  static double slack(double, double, double, double) { return HUGE_VAL; }
};

/// A box at the offset meets the segment from the origin to `end`, which points into one quadrant of the
/// screen. For any other quadrant the condition is too strict, never too lax, so the four together are exact.
struct MeetsSegment {
  Box box;
  Point end;
  bool rightward = true;
  bool upward = true;

  std::array<double, 6> margins(const Pose &pose) const {
    const double size = pose.pixelSize;
    const Point from = pose.rotation.apply(pose.offset) * -1;
    const Point along = pose.rotation.apply(end);
    const Point to = from + along;
    const Point direction = along * (1 / end.length());
    // The corners farthest to the left and to the right of the segment.
    const Point leftmost{upward ? box.left : box.right(), rightward ? box.top() : box.bottom};
    const Point rightmost{upward ? box.right() : box.left, rightward ? box.bottom : box.top()};
    return {(rightward ? to : from).x - box.left * size, box.right() * size - (rightward ? from : to).x,
            (upward ? to : from).y - box.bottom * size,  box.top() * size - (upward ? from : to).y,
            cross(direction, leftmost * size - from),    -cross(direction, rightmost * size - from)};
  }
  double curvature(const Rates &rates) const {
    return rates.curvatureOf(rates.distance + end.length() + box.reach() * rates.pixelSize,
                             rates.drift + box.reach() * rates.zoom);
  }
  double slack(double distance, double shift, double turn, double pixelSize) const {
    return shift + turn * (distance + end.length() + box.reach() * pixelSize);
  }
};

/// A direction on the map lies, on the screen, within an angle of another. The margin has no unit.
struct Faces {
  Point direction;
  Point toward;
  double leastCosine = 0;

  std::array<double, 1> margins(const Pose &pose) const {
    return {dot(pose.rotation.apply(direction), toward) - leastCosine};
  }
  static double curvature(const Rates &rates) { return rates.turn * rates.turn; }
  static double slack(double, double, double turn, double) { return turn; }
};

/// A point that lies some pixels from the offset, and turns with the map, is inside a rectangle.
struct TurnedInside {
  Point pixels;
  Box box;

  std::array<double, 4> margins(const Pose &pose) const {
    return InsideBox{box}.margins({pose.offset + pixels * pose.pixelSize, pose.rotation, pose.pixelSize});
  }
  double curvature(const Rates &rates) const {
    return rates.curvatureOf(rates.distance + pixels.length() * rates.pixelSize,
                             rates.drift + pixels.length() * rates.zoom);
  }
  double slack(double distance, double shift, double turn, double pixelSize) const {
    return shift + turn * (distance + pixels.length() * pixelSize);
  }
};

/// A box at the offset that turns with the map overlaps an upright one at the origin: none of their four axes
/// separates them. As with MeetsSegment, it holds for one quadrant of the turning box's direction.
class MeetsTurned {
public:
  /// `signs` are those of the quadrant.
  MeetsTurned(const TurnedBox &turning, const Box &upright, Point signs)
      : mTurning(turning), mCentre(upright.centre()), mSize{upright.width, upright.height}, mSigns(signs),
        mLever(turning.centre.length() + mCentre.length() + (turning.size.length() + mSize.length()) / 2) {}

  std::array<double, 8> margins(const Pose &pose) const {
    const double size = pose.pixelSize;
    const Point along = pose.rotation.apply(mTurning.along);
    const Point apart = pose.rotation.apply(pose.offset + mTurning.centre * size) - mCentre * size;
    const Point share{mSigns.x * along.x, mSigns.y * along.y};
    const Point swapped{share.y, share.x};
    const auto radius = [&](double own, Point other, Point shares) {
      return ((own + dot(other, shares)) / 2 - kTouch) * size;
    };
    const double x = radius(mSize.x, mTurning.size, share);
    const double y = radius(mSize.y, mTurning.size, swapped);
    const double length = radius(mTurning.size.x, mSize, share);
    const double height = radius(mTurning.size.y, mSize, swapped);
    const Point own{dot(along, apart), cross(along, apart)};
    return {x - apart.x,    x + apart.x,    y - apart.y,    y + apart.y,
            length - own.x, length + own.x, height - own.y, height + own.y};
  }
  double curvature(const Rates &rates) const {
    return rates.curvatureOf(rates.distance + mLever * rates.pixelSize, rates.drift + mLever * rates.zoom);
  }
  double slack(double distance, double shift, double turn, double pixelSize) const {
    return shift + turn * (distance + mLever * pixelSize);
  }

private:
  TurnedBox mTurning;
  Point mCentre;
  Point mSize;
  Point mSigns;
  double mLever;
};

} // namespace tl
