#include "core/camera/zoom.h"

#include <optional>

namespace tl {
namespace {

/// The zoom rests for this many milliseconds between two changes. Longer is calmer, and follows the speed
/// less.
constexpr Time kRestBetweenZooms = 5000;
constexpr Time kUsualZoomLength = 3000;
constexpr Time kShortestZoomLength = 800;
/// The pixel size changes by at most this factor in a second. Faster catches up sooner, and is harder on the
/// eye.
constexpr double kLargestFactorPerSecond = 1.6;
/// Targets whose logarithms differ by less than this are steps of a gradual drift.
constexpr double kLargestStepOfDrift = 0.1;

/// The pixel size changes linearly during a span.
struct ZoomChange {
  Span span;
  double fromPixelSize = 0;
  double toPixelSize = 0;

  double pixelSizeAt(Time time) const {
    return mix(fromPixelSize, toPixelSize, double(time - span.start) / double(span.length()));
  }
};

double logDistance(double pixelSize, double otherPixelSize) {
  return std::abs(std::log(pixelSize / otherPixelSize));
}

/// Returns the targets that are worth a change of zoom. There is always at least one.
std::vector<ZoomTarget> lastingTargets(const std::vector<ZoomTarget> &targets, Time end, double leastFactor) {
  const auto addIfDifferent = [&](const ZoomTarget &target, std::vector<ZoomTarget> &list) {
    if (list.empty() || logDistance(target.pixelSize, list.back().pixelSize) > std::log(leastFactor))
      list.push_back(target);
  };
  std::vector<ZoomTarget> distinct;
  for (const ZoomTarget &target : targets)
    addIfDifferent(target, distinct);

  std::vector<ZoomTarget> lasting;
  Time longestLength = -1;
  double sizeOfLongest = 0;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    const ZoomTarget &target = distinct[i];
    const Time length = (i + 1 < distinct.size() ? distinct[i + 1].from : end) - target.from;
    if (length > longestLength || (length == longestLength && target.pixelSize > sizeOfLongest)) {
      longestLength = length;
      sizeOfLongest = target.pixelSize;
    }
    // A scale that drifts, as on a long flight, changes in many short steps. It is followed now and then.
    const bool hasDrifted = !lasting.empty() && target.from - lasting.back().from >= 2 * kRestBetweenZooms &&
                            logDistance(target.pixelSize, distinct[i - 1].pixelSize) < kLargestStepOfDrift;
    if (length >= kRestBetweenZooms || hasDrifted)
      addIfDifferent(target, lasting);
  }
  if (lasting.empty())
    lasting.push_back({.from = 0, .pixelSize = sizeOfLongest});
  return lasting;
}

/// Returns a change within `usable` that gets as near to the target as it can, or none if it is too early for
/// that.
std::optional<ZoomChange> changeToward(const ZoomTarget &target, double pixelSize, Span usable) {
  // At best, the middle of the change is at the moment at which the speed changes.
  const Time idealStart = target.from - kUsualZoomLength / 2;
  if (target.pixelSize == pixelSize || idealStart > usable.end - kShortestZoomLength)
    return std::nullopt;
  const double secondsAtFullSpeed =
      logDistance(target.pixelSize, pixelSize) / std::log(kLargestFactorPerSecond);
  const Time length = std::max(kUsualZoomLength, fromSeconds(secondsAtFullSpeed) + 1);
  const Time start = std::max(usable.start, std::min(idealStart, usable.end - length));
  const Span span = usable.intersection({start, start + length});
  const double largestFactor = std::pow(kLargestFactorPerSecond, span.seconds());
  return ZoomChange{.span = span,
                    .fromPixelSize = pixelSize,
                    .toPixelSize =
                        std::clamp(target.pixelSize, pixelSize / largestFactor, pixelSize * largestFactor)};
}

std::vector<ZoomChange> planChanges(const SpanSet &straights, const std::vector<ZoomTarget> &targets) {
  std::vector<ZoomChange> changes;
  double pixelSize = targets.front().pixelSize;
  Time endOfRest = 0;
  std::size_t target = 0;
  for (const Span straight : straights) {
    // A long straight may have room for several changes.
    while (true) {
      const Span usable = straight.intersection({endOfRest, kNever});
      if (usable.length() < kShortestZoomLength)
        break;
      // A target is done with once it is reached, or once the next one has begun.
      while (target + 1 < targets.size() &&
             (targets[target].pixelSize == pixelSize || targets[target + 1].from <= usable.start))
        ++target;
      const std::optional<ZoomChange> change = changeToward(targets[target], pixelSize, usable);
      if (!change)
        break;
      changes.push_back(*change);
      pixelSize = change->toPixelSize;
      endOfRest = change->span.end + kRestBetweenZooms;
    }
  }
  return changes;
}

} // namespace

std::vector<Keyframe> applyZoom(const std::vector<Keyframe> &keyframes, const SpanSet &straights,
                                const std::vector<ZoomTarget> &targets, double leastFactor) {
  const std::vector<ZoomTarget> lasting = lastingTargets(targets, keyframes.back().time, leastFactor);
  const std::vector<ZoomChange> changes = planChanges(straights, lasting);
  std::vector<Time> times;
  for (const ZoomChange &change : changes)
    times.insert(times.end(), {change.span.start, change.span.end});
  std::vector<Keyframe> result = withKeyframesAt(keyframes, times);
  double restingPixelSize = lasting.front().pixelSize;
  auto change = changes.begin();
  for (Keyframe &keyframe : result) {
    if (change != changes.end() && keyframe.time >= change->span.end) {
      restingPixelSize = change->toPixelSize;
      ++change;
    }
    const bool isChanging = change != changes.end() && change->span.contains(keyframe.time);
    keyframe.view.pixelSize = isChanging ? change->pixelSizeAt(keyframe.time) : restingPixelSize;
  }
  return result;
}

} // namespace tl
