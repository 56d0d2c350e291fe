#pragma once

#include "core/scene/track.h"

namespace tl {

/// The offset of an anchor from an origin, as it changes over time. The origin is either another anchor or
/// the centre of the view. The tracks must outlive this object.
class AnchorOffset {
public:
  static AnchorOffset fromViewCentre(const Track &anchor) { return {anchor, nullptr}; }
  static AnchorOffset from(const Track &origin, const Track &anchor) { return {anchor, &origin}; }

  bool isFromViewCentre() const { return mOrigin == nullptr; }
  /// If the origin is the centre of the view, this returns the anchor's own position, and the caller has to
  /// subtract that centre.
  MapPoint at(Time time) const {
    return mAnchor->mapPointAt(time) - (mOrigin ? mOrigin->mapPointAt(time) : MapPoint());
  }
  /// Returns the time up to which `at` goes on changing evenly, which is the next fix of either track.
  Time linearUntil(Time from) const {
    return std::min(mAnchor->nextFixAfter(from), mOrigin ? mOrigin->nextFixAfter(from) : kNever);
  }

private:
  AnchorOffset(const Track &anchor, const Track *origin) : mAnchor(&anchor), mOrigin(origin) {}

  const Track *mAnchor;
  const Track *mOrigin;
};

} // namespace tl
