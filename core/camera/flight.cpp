#include "core/camera/flight.h"

#include <algorithm>

namespace tl {
namespace {

/// The paper's ρ weighs zooming against panning, and its users liked this value best. With more, a flight
/// zooms out farther.
constexpr double kRho = 1.42;
// These set the pace of a flight whose duration is not given.
constexpr double kLengthPerSecond = 1.2;
constexpr double kDegreesPerSecond = 45;
constexpr double kDegreesOfTiltPerSecond = 30;
constexpr double kShortestFlightSeconds = 1;

/// A flight keeps its tilt if it zooms out by no more than the first factor beyond the wider of its ends, and
/// looks straight down if by the second. A short hop that levelled out would look like a nod.
constexpr double kZoomThatKeepsTilt = 2;
constexpr double kZoomThatLevels = 8;
/// Levelling out takes this share of a flight's length, and so does tilting again.
constexpr double kShareOfLevelling = 0.4;

} // namespace

Flight::Flight(const View &from, const View &to, double pixels) : mFrom(from), mTo(to) {
  const double firstWidth = from.pixelSize * pixels;
  const double lastWidth = to.pixelSize * pixels;
  const double distance = kRho * kRho * (to.centre - from.centre).length(); // The paper writes ρ² u1.
  mPans = distance > 1e-7 * std::min(firstWidth, lastWidth);
  if (!mPans) {
    mLength = std::abs(std::log(lastWidth / firstWidth)) / kRho;
    return;
  }
  const double widening = (lastWidth - firstWidth) * (lastWidth + firstWidth);
  mR0 = -std::asinh((widening + distance * distance) / (2 * firstWidth * distance));
  const double r1 = -std::asinh((widening - distance * distance) / (2 * lastWidth * distance));
  mLength = (r1 - mR0) / kRho;
  const bool risesAboveEnds = mR0 < 0 && r1 > 0;
  if (risesAboveEnds) {
    const double zoom = firstWidth * std::cosh(mR0) / std::max(firstWidth, lastWidth);
    mLevelling = ease(std::log(zoom / kZoomThatKeepsTilt) / std::log(kZoomThatLevels / kZoomThatKeepsTilt));
  }
}

double Flight::tiltAt(double share) const {
  const double levelled = mLevelling * ease(std::min(share, 1 - share) / kShareOfLevelling);
  return mix(mFrom.tilt, mTo.tilt, share) * (1 - levelled);
}

View Flight::at(double share) const {
  if (share <= 0)
    return mFrom;
  if (share >= 1)
    return mTo;
  const double rotation = mix(mFrom.rotation, mTo.rotation, share);
  if (!mPans) {
    return {.centre = mix(mFrom.centre, mTo.centre, share),
            .rotation = rotation,
            .pixelSize = mFrom.pixelSize * std::pow(mTo.pixelSize / mFrom.pixelSize, share),
            .tilt = tiltAt(share),
            .eyeDistance = mFrom.eyeDistance};
  }
  // The paper has a difference of two large terms here, which would lose all its digits in a deep zoom. This
  // quotient is proportional to it, and does not.
  const auto panAfter = [&](double length) {
    return std::sinh(kRho * length) / std::cosh(kRho * length + mR0);
  };
  return {.centre = mix(mFrom.centre, mTo.centre, panAfter(share * mLength) / panAfter(mLength)),
          .rotation = rotation,
          .pixelSize = mFrom.pixelSize * std::cosh(mR0) / std::cosh(kRho * share * mLength + mR0),
          .tilt = tiltAt(share),
          .eyeDistance = mFrom.eyeDistance};
}

View Flight::eased(double share) const {
  return at(ease(share));
}

double Flight::usualSeconds() const {
  const double tiltOnTheWay = tiltAt(0.5);
  const double tilting = std::abs(tiltOnTheWay - mFrom.tilt) + std::abs(mTo.tilt - tiltOnTheWay);
  const double seconds =
      std::max({mLength / kLengthPerSecond, std::abs(mTo.rotation - mFrom.rotation) / kDegreesPerSecond,
                tilting / kDegreesOfTiltPerSecond});
  return seconds > 0 ? std::max(seconds, kShortestFlightSeconds) : 0;
}

double ease(double share) {
  share = std::clamp(share, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

} // namespace tl
