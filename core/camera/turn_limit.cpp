#include "core/camera/turn_limit.h"

namespace tl {
namespace {

double allowedTurn(const Keyframe &from, const Keyframe &to, double rate) {
  return from.view.centre == to.view.centre ? 0 : rate * toSeconds(std::abs(to.time - from.time));
}

/// The rotation of a follower that chases the keyframes' own, in either direction of time. `caughtUp` gets
/// the times between keyframes at which it does.
template <typename Iterator>
std::vector<double> follow(Iterator from, Iterator end, double rate, std::vector<Time> &caughtUp) {
  std::vector<double> rotations{from->view.rotation};
  for (Iterator to = from + 1; to != end; ++from, ++to) {
    const double allowed = allowedTurn(*from, *to, rate);
    const double now = rotations.back();
    const double behind = from->view.rotation - now;
    const double closing = allowed - (to->view.rotation - from->view.rotation) * (behind < 0 ? -1 : 1);
    if (behind != 0 && allowed > 0 && closing > std::abs(behind)) {
      const Time step = to->time - from->time;
      caughtUp.push_back(from->time + (step < 0 ? -1 : 1) * Time(std::ceil(double(std::abs(step)) *
                                                                           std::abs(behind) / closing)));
    }
    rotations.push_back(std::clamp(to->view.rotation, now - allowed, now + allowed));
  }
  return rotations;
}

/// A loop that is over before the map could follow it is left out, not made up for with a spin.
void dropQuickLoops(std::vector<Keyframe> &keyframes, double rate) {
  double follower = keyframes.front().view.rotation;
  double dropped = 0;
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    double &rotation = keyframes[i].view.rotation;
    const double allowed = allowedTurn(keyframes[i - 1], keyframes[i], rate);
    follower = std::clamp(rotation - dropped, follower - allowed, follower + allowed);
    if (const double behind = rotation - dropped - follower; std::abs(behind) > 200)
      dropped += 360 * std::round(behind / 360);
    rotation -= dropped;
  }
}

} // namespace

std::vector<Keyframe> withKeyframesAt(const std::vector<Keyframe> &keyframes, std::vector<Time> times) {
  std::sort(times.begin(), times.end());
  std::vector<Keyframe> result{keyframes.front()};
  auto time = times.begin();
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    for (; time != times.end() && *time < keyframes[i].time; ++time) {
      if (*time > result.back().time)
        result.push_back({*time, viewBetween(keyframes[i - 1], keyframes[i], double(*time))});
    }
    result.push_back(keyframes[i]);
  }
  return result;
}

std::vector<Keyframe> limitTurnRate(std::vector<Keyframe> keyframes, double rate) {
  dropQuickLoops(keyframes, rate);
  std::vector<Time> caughtUp;
  follow(keyframes.begin(), keyframes.end(), rate, caughtUp);
  follow(keyframes.rbegin(), keyframes.rend(), rate, caughtUp);
  keyframes = withKeyframesAt(keyframes, caughtUp);
  // One follower is late and the other early. Both keep the rate, and so does their mean.
  const std::vector<double> late = follow(keyframes.begin(), keyframes.end(), rate, caughtUp);
  const std::vector<double> early = follow(keyframes.rbegin(), keyframes.rend(), rate, caughtUp);
  for (std::size_t i = 0; i < keyframes.size(); ++i)
    keyframes[i].view.rotation = (late[i] + early[keyframes.size() - 1 - i]) / 2;
  return keyframes;
}

} // namespace tl
