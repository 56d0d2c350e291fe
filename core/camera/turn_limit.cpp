#include "core/camera/turn_limit.h"

namespace tl {
namespace {

/// A map that has fallen behind by more than this many degrees turns the other way round.
constexpr double kMostDegreesBehind = 200;

double allowedTurn(const Keyframe &from, const Keyframe &to, double rate) {
  return from.view.centre == to.view.centre ? 0 : rate * toSeconds(std::abs(to.time - from.time));
}

/// The course of a slew-rate limiter, which follows the keyframes' rotation as fast as it may.
struct LimitedRotation {
  std::vector<double> atKeyframes;
  std::vector<Time> timesCaughtUp = {}; ///< At these times between keyframes, it reaches the wanted rotation.
};

/// With reverse iterators, the limiter runs backwards in time.
template <typename Iterator>
LimitedRotation limitedRotationAlong(Iterator begin, Iterator end, double rate) {
  LimitedRotation limited{.atKeyframes = {begin->view.rotation}};
  for (Iterator next = begin + 1; next != end; ++next) {
    const Keyframe &from = *(next - 1);
    const Keyframe &to = *next;
    const double allowed = allowedTurn(from, to, rate);
    const double rotation = limited.atKeyframes.back();
    const double lag = from.view.rotation - rotation;
    // The limiter could gain this many degrees on the wanted rotation by the next keyframe.
    const double gain = allowed - (to.view.rotation - from.view.rotation) * (lag < 0 ? -1 : 1);
    if (lag != 0 && allowed > 0 && gain > std::abs(lag)) {
      const auto timeToCatchUp =
          Time(std::ceil(double(std::abs(to.time - from.time)) * std::abs(lag) / gain));
      limited.timesCaughtUp.push_back(to.time < from.time ? from.time - timeToCatchUp
                                                          : from.time + timeToCatchUp);
    }
    limited.atKeyframes.push_back(std::clamp(to.view.rotation, rotation - allowed, rotation + allowed));
  }
  return limited;
}

LimitedRotation limitedForwards(const std::vector<Keyframe> &keyframes, double rate) {
  return limitedRotationAlong(keyframes.begin(), keyframes.end(), rate);
}

LimitedRotation limitedBackwards(const std::vector<Keyframe> &keyframes, double rate) {
  LimitedRotation limited = limitedRotationAlong(keyframes.rbegin(), keyframes.rend(), rate);
  std::ranges::reverse(limited.atKeyframes);
  return limited;
}

/// A loop that is over before the map could follow it is left out, and not made up for with a spin.
void dropQuickLoops(std::vector<Keyframe> &keyframes, double rate) {
  double limited = keyframes.front().view.rotation;
  double droppedDegrees = 0;
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    double &rotation = keyframes[i].view.rotation;
    const double allowed = allowedTurn(keyframes[i - 1], keyframes[i], rate);
    limited = std::clamp(rotation - droppedDegrees, limited - allowed, limited + allowed);
    const double lag = rotation - droppedDegrees - limited;
    if (std::abs(lag) > kMostDegreesBehind)
      droppedDegrees += 360 * std::round(lag / 360);
    rotation -= droppedDegrees;
  }
}

} // namespace

std::vector<Keyframe> limitTurnRate(std::vector<Keyframe> keyframes, double rate) {
  dropQuickLoops(keyframes, rate);
  // Where a limiter catches up, its rate changes, and that takes a keyframe.
  std::vector<Time> times = limitedForwards(keyframes, rate).timesCaughtUp;
  std::ranges::copy(limitedBackwards(keyframes, rate).timesCaughtUp, std::back_inserter(times));
  keyframes = withKeyframesAt(keyframes, times);
  // One limiter is late and the other early. Both keep to the rate, and so does their mean.
  const std::vector<double> late = limitedForwards(keyframes, rate).atKeyframes;
  const std::vector<double> early = limitedBackwards(keyframes, rate).atKeyframes;
  for (std::size_t i = 0; i < keyframes.size(); ++i)
    keyframes[i].view.rotation = (late[i] + early[i]) / 2;
  return keyframes;
}

} // namespace tl
