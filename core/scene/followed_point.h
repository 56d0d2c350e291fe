#pragma once

#include "core/scene/track.h"

namespace tl {

/// A moving point that the camera keeps in view at some times of the film.
struct FollowedPoint {
  Track track;
  SpanSet times;
};

} // namespace tl
