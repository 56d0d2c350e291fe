#include "core/camera/framing.h"

#include "core/camera/ground_trapezoid.h"

#include <algorithm>
#include <array>

namespace tl {
namespace {

/// In a small frame the margins shrink, so that at least this share of each side is left for the map.
constexpr double kLeastShareInsideMargins = 0.6;
/// A cover that leaves no more than one part in so many of the frame's width or height cannot be avoided.
constexpr double kPartsOfFrame = 5;

/// Returns the parts of a box to the left of a cover, to its right, below it and above it.
std::array<Box, 4> partsBeside(const Box &cover, const Box &box) {
  return {
      Box{.left = box.left, .bottom = box.bottom, .width = cover.left - box.left, .height = box.height},
      Box{.left = cover.right(),
          .bottom = box.bottom,
          .width = box.right() - cover.right(),
          .height = box.height},
      Box{.left = box.left, .bottom = box.bottom, .width = box.width, .height = cover.bottom - box.bottom},
      Box{.left = box.left, .bottom = cover.top(), .width = box.width, .height = box.top() - cover.top()}};
}

Point sizeInsideMargins(const Box &area, Point margin) {
  return {std::max(area.width - 2 * margin.x, kLeastShareInsideMargins * area.width),
          std::max(area.height - 2 * margin.y, kLeastShareInsideMargins * area.height)};
}

double pixelSizeToFit(const Box &bounds, const Box &area, Point margin, double finest) {
  const auto [width, height] = sizeInsideMargins(area, margin);
  return width > 0 && height > 0 ? std::max({finest, bounds.width / width, bounds.height / height})
                                 : HUGE_VAL;
}

/// Fits points into the ground that a tilted camera shows. They are in map units on the turned map, and count
/// from the middle of their bounds.
class TiltedFit {
public:
  TiltedFit(std::span<const Point> points, const GroundTrapezoid &ground) : mGround(ground) {
    for (const Point point : points) {
      mHalfHeight = std::max(mHalfHeight, std::abs(point.y));
      mLeftmost = std::min(mLeftmost, point.x - ground.left.slope * point.y);
      mRightmost = std::max(mRightmost, point.x - ground.right.slope * point.y);
    }
  }

  /// Returns the least pixel size at which the points fit, or `finest` if that is more.
  double pixelSize(double finest) const {
    const double toFitHeight = std::max(finest, 2 * mHalfHeight / (mGround.farY - mGround.nearY));
    if (fitsWidth(toFitHeight))
      return toFitHeight;
    // The points fit at the latest when they do in the narrowest part of the ground.
    double tooFine = toFitHeight;
    double enough = toFitHeight + (mRightmost - mLeftmost) /
                                      (mGround.right.xAt(mGround.nearY) - mGround.left.xAt(mGround.nearY));
    constexpr int kHalvings = 40;
    for (int halving = 0; halving < kHalvings; ++halving) {
      const double between = (tooFine + enough) / 2;
      (fitsWidth(between) ? enough : tooFine) = between;
    }
    return enough;
  }

  /// Returns the centre of the view that is nearest to the middle of the points, and still shows them all.
  Point centreAt(double pixelSize) const {
    const auto [least, most] = rangeOfCentreX(pixelSize);
    return {std::min(std::max(0.0, least), most), centreY(pixelSize)};
  }

private:
  double centreY(double pixelSize) const {
    return std::min(std::max(0.0, mHalfHeight - mGround.farY * pixelSize),
                    -mHalfHeight - mGround.nearY * pixelSize);
  }

  std::pair<double, double> rangeOfCentreX(double pixelSize) const {
    const double y = centreY(pixelSize);
    return {mRightmost + mGround.right.slope * y - mGround.right.xAtZero * pixelSize,
            mLeftmost + mGround.left.slope * y - mGround.left.xAtZero * pixelSize};
  }

  bool fitsWidth(double pixelSize) const {
    const auto [least, most] = rangeOfCentreX(pixelSize);
    return least <= most;
  }

  GroundTrapezoid mGround;
  double mHalfHeight = 0;
  /// Lines that are parallel to the ground's sides, and touch the points, have these x where y is 0.
  double mLeftmost = HUGE_VAL;
  double mRightmost = -HUGE_VAL;
};

/// The points and their bounds are on the turned map.
View tiltedViewOf(std::vector<Point> points, const Box &bounds, const Framing &framing, double rotation,
                  Point margin, double finest) {
  View view{
      .rotation = rotation, .tilt = framing.tilt, .eyeDistance = kEyeDistanceInFrames * framing.frame.height};
  const Box foreshortened{.width = bounds.width, .height = bounds.height * std::cos(radians(view.tilt))};
  const Box clear = framing.clearPartFor(foreshortened, margin, finest);
  const Box insideMargins = Box::around(clear.centre(), sizeInsideMargins(clear, margin));
  for (Point &point : points)
    point = point - bounds.centre();
  const TiltedFit fit(points, GroundTrapezoid::under(insideMargins, view.perspective()));
  view.pixelSize = fit.pixelSize(finest);
  view.centre = Rotation::ofDegrees(-rotation).apply(bounds.centre() + fit.centreAt(view.pixelSize));
  return view;
}

} // namespace

View Framing::viewOf(std::span<const Point> points, double rotation, Point margin, double finest) const {
  const Rotation turn = Rotation::ofDegrees(rotation);
  Box bounds = Box().moved(turn.apply(points.front()));
  for (const Point point : points)
    bounds = bounds.hull(Box().moved(turn.apply(point)));
  if (tilt == 0)
    return viewOf(bounds, rotation, margin, finest);
  std::vector<Point> turned(points.size());
  std::ranges::transform(points, turned.begin(), [&](Point point) { return turn.apply(point); });
  return tiltedViewOf(std::move(turned), bounds, *this, rotation, margin, finest);
}

Box Framing::clearPartFor(const Box &bounds, Point margin, double finest) const {
  // Of the parts that a cover leaves free, the best allows the closest view. In a tie, it is the largest.
  const auto rankOf = [&](const Box &part) {
    return std::pair(pixelSizeToFit(bounds, part, margin, finest), -part.width * part.height);
  };
  Box clear = frame;
  for (const Box &cover : covers) {
    if (!cover.overlaps(clear))
      continue;
    const Box best = std::ranges::min(partsBeside(cover, clear), {}, rankOf);
    if (best.width > frame.width / kPartsOfFrame && best.height > frame.height / kPartsOfFrame)
      clear = best;
  }
  return clear;
}

View Framing::viewOf(const Box &bounds, double rotation, Point margin, double finest) const {
  if (tilt > 0) {
    return tiltedViewOf({{bounds.left, bounds.bottom},
                         {bounds.right(), bounds.bottom},
                         {bounds.right(), bounds.top()},
                         {bounds.left, bounds.top()}},
                        bounds, *this, rotation, margin, finest);
  }
  const Box clear = clearPartFor(bounds, margin, finest);
  const double pixelSize = pixelSizeToFit(bounds, clear, margin, finest);

  // The bounds are put as near to the middle of the frame as the clear part lets them be.
  const ScreenPoint leeway(std::max(0.0, (clear.width - bounds.width / pixelSize) / 2 - margin.x),
                           std::max(0.0, (clear.height - bounds.height / pixelSize) / 2 - margin.y));
  const ScreenPoint middleOfClear(clear.centre());
  const ScreenPoint middleOfBounds =
      middleOfClear - ScreenPoint(std::clamp(middleOfClear.x, -leeway.x, leeway.x),
                                  std::clamp(middleOfClear.y, -leeway.y, leeway.y));
  const MapPoint centreOnTurnedMap = MapPoint(bounds.centre()) - inMapUnits(middleOfBounds, pixelSize);
  return {.centre = centreOnTurnedMap.turned(Rotation::ofDegrees(-rotation)).plain(),
          .rotation = rotation,
          .pixelSize = pixelSize};
}

} // namespace tl
