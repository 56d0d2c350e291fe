#pragma once

#include "core/scene/way.h"
#include "processing/animation/map_camera.h"

namespace tl {

/// This is the part of the screen in which a stop's card may lie for all of its time. Boxes are in pixels
/// from the stop, with y up.
class CardRoom {
public:
  /// `frame` and `covers` are in pixels from the middle of the view. The card keeps `gap` pixels from its
  /// stop.
  CardRoom(const MapCamera &camera, std::size_t hold, const Box &frame, const std::vector<Box> &covers,
           double gap);

  Point stop() const { return mStop; }
  /// Returns the hold, and a little more where the camera is nearly at rest, so that the card fades outside
  /// it.
  Span lifetime() const { return mLifetime; }
  /// Returns where a card of this size can lie, the most preferred place first. There may be none.
  std::vector<Box> placesFor(Point size) const;
  /// Returns those places that leave the way free which has been flown so far, or all if none does.
  std::vector<Box> thoseOffWay(std::vector<Box> places, const Way &way) const;

private:
  std::optional<Box> freePlaceNearest(const Box &wanted) const;

  Point mStop;
  Span mLifetime;
  /// These are the camera's views as the hold begins and ends, which differ if it drifts.
  std::array<Keyframe, 2> mEndsOfHold;
  double mGap;
  Box mFrame;
  /// The first of these is the room round the stop.
  std::vector<Box> mTaken;
};

} // namespace tl
