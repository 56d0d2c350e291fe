#pragma once

#include "processing/labels/typesetting/ink.h"
#include "processing/video/glide/pixels.h"

namespace tl {

/// Returns the sprite with each pixel spread over a square of `side` pixels.
inline Sprite spread(const Sprite &sprite, int side) {
  if (sprite.image.isNull())
    return sprite;
  const double rim = (side - 1) * sprite.area.width() / sprite.image.width() / 2;
  return {pixels::spread(sprite.image, side), sprite.area.adjusted(-rim, -rim, rim, rim)};
}

} // namespace tl
