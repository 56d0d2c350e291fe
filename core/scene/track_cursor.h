#pragma once

#include "core/scene/track.h"

#include <span>

namespace tl {

/// Reads a track as `Track::at` and `Track::nextFixAfter` do. It remembers where it read last, since a search
/// goes through a track from one fix to the next. The track must outlive this object.
class TrackCursor {
public:
  explicit TrackCursor(const Track &track) : mFixes(track.fixes()) {}

  Point at(Time time) {
    if (mFixes.size() == 1)
      return mFixes.front().position;
    moveTo(time);
    if (mNext == 0)
      return mFixes.front().position;
    const Fix &last = mFixes[mNext - 1];
    if (mNext == mFixes.size() || time == last.time)
      return last.position;
    const Fix &next = mFixes[mNext];
    return mix(last.position, next.position, double(time - last.time) / double(next.time - last.time));
  }

  Time nextFixAfter(Time time) {
    if (mFixes.size() == 1)
      return kNever;
    moveTo(time);
    return mNext == mFixes.size() ? kNever : mFixes[mNext].time;
  }

private:
  bool hasPassedNext(Time time) const { return mNext < mFixes.size() && mFixes[mNext].time <= time; }

  void moveTo(Time time) {
    if (hasPassedNext(time))
      ++mNext;
    if (hasPassedNext(time) || (mNext > 0 && time < mFixes[mNext - 1].time))
      mNext = std::ranges::upper_bound(mFixes, time, {}, &Fix::time) - mFixes.begin();
  }

  std::span<const Fix> mFixes;
  /// This is the index of the first fix after the time that was read last.
  std::size_t mNext = 0;
};

} // namespace tl
