#pragma once

#include "core/scene/track_cursor.h"

#include <optional>

namespace tl {

/// The offset of an anchor from an origin, as it changes over time. The origin is either another anchor or
/// the centre of the view. The tracks must outlive this object.
class AnchorOffset {
public:
  static AnchorOffset fromViewCentre(const Track &anchor) { return {anchor, std::nullopt}; }
  static AnchorOffset from(const Track &origin, const Track &anchor) { return {anchor, TrackCursor(origin)}; }

  bool isFromViewCentre() const { return !mOrigin; }
  /// If the origin is the centre of the view, this returns the anchor's own position, and the caller has to
  /// subtract that centre.
  MapPoint at(Time time) { return MapPoint(mAnchor.at(time) - (mOrigin ? mOrigin->at(time) : Point())); }
  /// Returns the time up to which `at` goes on changing evenly, which is the next fix of either track.
  Time linearUntil(Time from) {
    return std::min(mAnchor.nextFixAfter(from), mOrigin ? mOrigin->nextFixAfter(from) : kNever);
  }

private:
  AnchorOffset(const Track &anchor, std::optional<TrackCursor> origin) : mAnchor(anchor), mOrigin(origin) {}

  TrackCursor mAnchor;
  std::optional<TrackCursor> mOrigin;
};

} // namespace tl
