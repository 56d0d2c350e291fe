#pragma once

#include "processing/labels/typesetting/ink.h"

#include <QDomDocument>

/// A sprite has more pixels than the frame. These functions keep its ink the same when it is drawn smaller.
namespace tl {

/// Gives the hairlines in a style's XML a width, and returns whether it had any. A hairline is one pixel of
/// its image wide, which in a sprite is only a part of a pixel of the frame.
bool widenHairlines(const QDomDocument &xml);
/// Returns the sprite with each pixel spread over a square of `side` pixels.
Sprite spread(const Sprite &sprite, int side);

} // namespace tl
