#include "core/camera/direction.h"

#include "core/camera/flight.h"

#include <algorithm>
#include <array>
#include <utility>

namespace tl {
namespace {

/// Pixels. A coarser chord would itself change the picture's step from frame to frame.
constexpr double kDirectionTolerance = 0.08;
constexpr Point kRoomForNames{130, 45};
/// The share of an opening or a closing in which the whole route stands still.
constexpr double kShareOfHold = 0.35;
/// Milliseconds over which a change of heading moves the traveller round a view that is north up.
constexpr double kSwing = 2000;
constexpr double kZoomPerSecond = 1.6; ///< Between sections. Faster is harder on the eye.
constexpr double kShortestZoom = 2000;

/// A camera's mean over a window that tapers to both sides. Each bend of a value becomes a cubic curve.
class Evened {
public:
  Evened(const Camera &camera, double reach) : mCamera(camera), mReach(reach) {
    const std::vector<Keyframe> &keyframes = camera.keyframes();
    Values before{};
    for (std::size_t i = 0; i < keyframes.size() && reach > 0; ++i) {
      Values &bend = mBends.emplace_back();
      for (std::size_t value = 0; value < bend.size(); ++value) {
        const double slope =
            i + 1 == keyframes.size()
                ? 0
                : (valuesOf(keyframes[i + 1].view)[value] - valuesOf(keyframes[i].view)[value]) /
                      double(keyframes[i + 1].time - keyframes[i].time);
        bend[value] = slope - std::exchange(before[value], slope);
      }
    }
  }

  View at(double time) const {
    Values values = valuesOf(mCamera.at(time));
    const std::vector<Keyframe> &keyframes = mCamera.keyframes();
    for (auto near = std::ranges::upper_bound(keyframes, time - mReach, {},
                                              [](auto &key) { return double(key.time); });
         near != keyframes.end() && double(near->time) < time + mReach; ++near) {
      const double rest = mReach - std::abs(time - double(near->time));
      for (std::size_t value = 0; value < values.size(); ++value)
        values[value] +=
            mBends[near - keyframes.begin()][value] * (rest * rest * rest / (6 * mReach * mReach));
    }
    return {{values[0], values[1]}, values[2], values[3]};
  }

private:
  using Values = std::array<double, 4>;
  static Values valuesOf(const View &view) {
    return {view.centre.x, view.centre.y, view.rotation, view.pixelSize};
  }

  const Camera &mCamera;
  double mReach;
  std::vector<Values> mBends; ///< At each keyframe, the change of each value's slope.
};

class Director {
public:
  Director(const Camera &following, const Camera &headings, const std::vector<ZoomSection> &sections,
           const Direction &direction)
      : mFollowing(following), mSections(sections), mDirection(direction), mEnd(following.period().end),
        mOpening(fromSeconds(direction.opening)), mClosing(fromSeconds(direction.closing)),
        mSteady(1000 * direction.steady),
        mSwing(&following == &headings ? mSteady : std::max(mSteady, kSwing)), mEvened(following, mSteady),
        mHeadings(headings, mSwing) {
    for (std::size_t i = 1; i < sections.size(); ++i) {
      const auto at = double(sections[i].from);
      const double usual = 1000 *
                           std::abs(std::log(sizeIn(i, following.at(at)) / sizeIn(i - 1, following.at(at)))) /
                           std::log(kZoomPerSecond);
      const double next = double(i + 1 < sections.size() ? sections[i + 1].from : mEnd);
      const double half = std::max(kShortestZoom, usual) / 2;
      mZooms.push_back({std::llround(at - std::min(half, (at - double(sections[i - 1].from)) / 2)),
                        std::llround(at + std::min(half, (next - at) / 2))});
    }
    std::vector<Point> way;
    for (const Keyframe &keyframe : following.keyframes())
      way.push_back(keyframe.view.centre);
    const Framing framing{following.frame(), direction.covers};
    for (const int end : {0, 1}) {
      const View rest = mRests[end] = followAt(end == 0 ? -1e12 : 1e12);
      mWholes[end] = framing.viewOf(way, 0, kRoomForNames, rest.pixelSize);
      mWholes[end].rotation = 360 * std::round(rest.rotation / 360);
    }
  }

  std::vector<Keyframe> keyframes(const Control &control) const {
    const auto viewAt = [&](double time) { return filmAt(time - double(mOpening)); };
    std::vector<Keyframe> found{{0, viewAt(0)}};
    for (const Time time : joints()) {
      control.throwIfCancelled();
      appendMove(found, mOpening + time, viewAt, mFollowing.frame(), kDirectionTolerance);
    }
    return found;
  }

private:
  double sizeIn(std::size_t section, const View &view) const {
    return section < mSections.size() && mSections[section].pixelSize > 0 ? mSections[section].pixelSize
                                                                          : view.pixelSize;
  }

  View followAt(double time) const {
    View view = mEvened.at(time);
    const auto zoom = std::ranges::upper_bound(mZooms, time, {}, [](Span span) { return double(span.end); });
    const std::size_t section = zoom - mZooms.begin();
    const double share = zoom == mZooms.end() || zoom->empty()
                             ? 0
                             : ease((time - double(zoom->start)) / double(zoom->length()));
    view.pixelSize =
        sizeIn(section, view) * std::pow(sizeIn(section + 1, view) / sizeIn(section, view), share);
    if (mDirection.lookAhead > 0) {
      const Point ahead = Rotation::ofDegrees(view.rotation - mHeadings.at(time).rotation).apply({0, 1});
      view.centre =
          view.centre + Rotation::ofDegrees(-view.rotation)
                                .apply({ahead.x * mFollowing.width(), ahead.y * mFollowing.height()}) *
                            (mDirection.lookAhead * view.pixelSize);
    }
    return view;
  }

  static Time moveIn(Time length) { return length - Time(kShareOfHold * double(length)); }

  /// `time` is the trip's.
  View filmAt(double time) const {
    const View follow = followAt(time);
    const int end = time < 0 ? 0 : 1;
    const double outside = end == 0 ? -time : time - double(mEnd);
    const Time length = moveIn(end == 0 ? mOpening : mClosing);
    if (outside <= 0 || length == 0)
      return follow;
    const double share = 1 - outside / double(length);
    View view =
        Flight(mWholes[end], mRests[end], std::max(mFollowing.width(), mFollowing.height())).eased(share);
    // A steady camera gets going before the traveller does.
    view.centre = view.centre + (follow.centre - mRests[end].centre) * ease(share);
    view.rotation += (follow.rotation - mRests[end].rotation) * ease(share);
    view.pixelSize *= std::pow(follow.pixelSize / mRests[end].pixelSize, ease(share));
    return view;
  }

  /// Times of the trip between which the film is one smooth move.
  std::vector<Time> joints() const {
    std::vector<Time> times{-moveIn(mOpening), mEnd + moveIn(mClosing), mEnd + mClosing};
    for (const Span zoom : mZooms)
      times.insert(times.end(), {zoom.start, zoom.end});
    const std::vector<Keyframe> &keyframes = mFollowing.keyframes();
    const auto reach = Time(std::ceil(mSwing));
    for (std::size_t i = 0; i < keyframes.size(); ++i) {
      const Time time = keyframes[i].time;
      times.push_back(time);
      if (i == 0 || time - keyframes[i - 1].time > 2 * reach)
        times.push_back(time - reach);
      if (i + 1 == keyframes.size() || keyframes[i + 1].time - time > 2 * reach)
        times.push_back(time + reach);
    }
    std::erase_if(times, [&](Time time) { return time > mEnd + mClosing; });
    std::ranges::sort(times);
    return times;
  }

  const Camera &mFollowing;
  const std::vector<ZoomSection> &mSections;
  const Direction &mDirection;
  Time mEnd;
  Time mOpening;
  Time mClosing;
  double mSteady;
  double mSwing;
  Evened mEvened;
  Evened mHeadings;
  std::vector<Span> mZooms; ///< From each section to the next.
  /// At the start and at the end: the view of the waiting traveller, and that of the whole route.
  std::array<View, 2> mRests;
  std::array<View, 2> mWholes;
};

} // namespace

std::vector<Keyframe> directed(const Camera &following, const Camera &headings,
                               const std::vector<ZoomSection> &sections, const Direction &direction,
                               const Control &control) {
  if (direction.opening + direction.closing + direction.lookAhead + direction.steady == 0 && sections.empty())
    return following.keyframes();
  return Director(following, headings, sections, direction).keyframes(control);
}

} // namespace tl
