#include "core/camera/flight.h"

#include "core/run/limits.h"

#include <algorithm>

namespace tl {
namespace {

constexpr double kRho = 1.42; ///< The paper's best. More zooms out farther on the way.
constexpr double kLengthPerSecond = 1.2;
constexpr double kDegreesPerSecond = 45;
constexpr double kShortestFlight = 1; ///< Seconds.

} // namespace

Flight::Flight(const View &from, const View &to, double pixels) : mFrom(from), mTo(to) {
  const double first = from.pixelSize * pixels;
  const double last = to.pixelSize * pixels;
  const double way = kRho * kRho * (to.centre - from.centre).length();
  mPans = way > 1e-7 * std::min(first, last);
  if (!mPans) {
    mLength = std::abs(std::log(last / first)) / kRho;
    return;
  }
  const double widening = (last - first) * (last + first);
  mStart = -std::asinh((widening + way * way) / (2 * first * way));
  mLength = (-std::asinh((widening - way * way) / (2 * last * way)) - mStart) / kRho;
}

View Flight::at(double share) const {
  if (share <= 0 || share >= 1)
    return share <= 0 ? mFrom : mTo;
  const double rotation = mix(mFrom.rotation, mTo.rotation, share);
  if (!mPans)
    return {mix(mFrom.centre, mTo.centre, share), rotation,
            mFrom.pixelSize * std::pow(mTo.pixelSize / mFrom.pixelSize, share)};
  // The paper's difference of two large terms would lose all its digits in a deep dive, and this quotient
  // does not.
  const auto wayAt = [&](double along) { return std::sinh(kRho * along) / std::cosh(kRho * along + mStart); };
  return {mix(mFrom.centre, mTo.centre, wayAt(share * mLength) / wayAt(mLength)), rotation,
          mFrom.pixelSize * std::cosh(mStart) / std::cosh(kRho * share * mLength + mStart)};
}

View Flight::eased(double share) const {
  return at(ease(share));
}

double Flight::usualSeconds() const {
  const double seconds =
      std::max(mLength / kLengthPerSecond, std::abs(mTo.rotation - mFrom.rotation) / kDegreesPerSecond);
  return seconds > 0 ? std::max(seconds, kShortestFlight) : 0;
}

double ease(double share) {
  share = std::clamp(share, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

double pixelsBetween(const View &a, const View &b, const Box &frame) {
  const double finer = std::min(a.pixelSize, b.pixelSize);
  const Point zoomAndTurn{(a.pixelSize - b.pixelSize) / finer, radians(a.rotation - b.rotation)};
  return (a.centre - b.centre).length() / finer + frame.reach() * zoomAndTurn.length();
}

void appendMove(std::vector<Keyframe> &keyframes, Time end, const std::function<View(double)> &viewAt,
                const Box &frame, double tolerance) {
  static const Limit kLimit(Quantity::Keyframes);
  for (Time step = end - keyframes.back().time; keyframes.back().time < end;) {
    const Keyframe &last = keyframes.back();
    const Time time = std::min(end, last.time + step);
    const Keyframe next{time, viewAt(double(time))};
    double error = 0;
    for (const double share : {0.2, 0.5, 0.8}) {
      const double between = mix(double(last.time), double(time), share);
      error = std::max(error, pixelsBetween(viewAt(between), viewBetween(last, next, between), frame));
    }
    // The error grows with the square of the step.
    const Time length = time - last.time;
    step = std::max<Time>(
        1, Time(double(length + 1) * std::clamp(0.95 * std::sqrt(tolerance / (error + 1e-9)), 0.1, 2.0)));
    if (error > tolerance && length > 1) {
      step = std::min(step, length - 1);
      continue;
    }
    keyframes.push_back(next);
    kLimit.check(double(keyframes.size()));
  }
}

} // namespace tl
