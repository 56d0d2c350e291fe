#include "core/camera/zoom.h"

#include "core/camera/turn_limit.h"

namespace tl {
namespace {

constexpr Time kRest = 5000; ///< Between changes: longer is calmer, and follows the speed less.
constexpr Time kUsualChange = 3000;
constexpr Time kShortestChange = 800;
constexpr double kLargestRatioPerSecond = 1.6; ///< Faster catches up sooner, and is harder on the eye.

struct Change {
  Span span;
  double from = 0;
  double to = 0;
};

std::vector<ZoomWish> lastingWishes(const std::vector<ZoomWish> &wishes, Time end, double threshold) {
  std::vector<ZoomWish> distinct;
  const auto differs = [&](const std::vector<ZoomWish> &list, const ZoomWish &wish) {
    return list.empty() || std::abs(std::log(wish.pixelSize / list.back().pixelSize)) > std::log(threshold);
  };
  for (const ZoomWish &wish : wishes) {
    if (differs(distinct, wish))
      distinct.push_back(wish);
  }
  std::vector<ZoomWish> lasting;
  std::pair<Time, double> longest{-1, 0};
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    const Time length = (i + 1 < distinct.size() ? distinct[i + 1].from : end) - distinct[i].from;
    longest = std::max(longest, {length, distinct[i].pixelSize});
    // A scale that drifts, as on a long flight, changes in many short steps. It is followed now and then.
    const bool drifted = !lasting.empty() && distinct[i].from - lasting.back().from >= 2 * kRest &&
                         std::abs(std::log(distinct[i].pixelSize / distinct[i - 1].pixelSize)) < 0.1;
    if ((length >= kRest || drifted) && differs(lasting, distinct[i]))
      lasting.push_back(distinct[i]);
  }
  return lasting.empty() ? std::vector<ZoomWish>{{0, longest.second}} : lasting;
}

std::vector<Change> planChanges(const SpanSet &straights, const std::vector<ZoomWish> &wishes) {
  std::vector<Change> changes;
  double size = wishes.front().pixelSize;
  Time earliest = 0;
  std::size_t wish = 0;
  for (const Span straight : straights) {
    for (;;) {
      const Span usable = straight.intersection({earliest, kNever});
      if (usable.length() < kShortestChange)
        break;
      while (wish + 1 < wishes.size() &&
             (wishes[wish + 1].from <= usable.start || wishes[wish].pixelSize == size))
        ++wish;
      const ZoomWish &next = wishes[wish];
      if (next.pixelSize == size || next.from - kUsualChange / 2 > usable.end - kShortestChange)
        break;
      const double ratio = next.pixelSize / size;
      const Time needed = std::max(
          kUsualChange, fromSeconds(std::abs(std::log(ratio)) / std::log(kLargestRatioPerSecond)) + 1);
      const Time start = std::max(usable.start, std::min(next.from - kUsualChange / 2, usable.end - needed));
      const Span span = usable.intersection({start, start + needed});
      const double most = std::pow(kLargestRatioPerSecond, span.seconds());
      changes.push_back({span, size, std::clamp(next.pixelSize, size / most, size * most)});
      size = changes.back().to;
      earliest = span.end + kRest;
    }
  }
  return changes;
}

} // namespace

std::vector<Keyframe> applyZoom(const std::vector<Keyframe> &keyframes, const SpanSet &straights,
                                const std::vector<ZoomWish> &wishes, double threshold) {
  const std::vector<ZoomWish> lasting = lastingWishes(wishes, keyframes.back().time, threshold);
  const std::vector<Change> changes = planChanges(straights, lasting);
  std::vector<Time> times;
  for (const Change &change : changes)
    times.insert(times.end(), {change.span.start, change.span.end});
  std::vector<Keyframe> result = withKeyframesAt(keyframes, times);
  double size = lasting.front().pixelSize;
  auto change = changes.begin();
  for (Keyframe &keyframe : result) {
    if (change != changes.end() && keyframe.time >= change->span.end)
      size = (change++)->to;
    const bool changing = change != changes.end() && change->span.contains(keyframe.time);
    keyframe.view.pixelSize =
        changing ? mix(change->from, change->to,
                       double(keyframe.time - change->span.start) / double(change->span.length()))
                 : size;
  }
  return result;
}

} // namespace tl
