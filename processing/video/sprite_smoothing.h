#pragma once

#include "processing/labels/typesetting/ink.h"

#include <QDomDocument>
#include <QPainter>

/// A sprite has more pixels than the frame. These functions keep its ink the same when it is drawn smaller.
namespace tl {

/// Gives the hairlines in a style's XML a width, and returns whether it had any. A hairline is one pixel of
/// its image wide, which in a sprite is only a part of a pixel of the frame.
bool widenHairlines(const QDomDocument &xml);
/// Draws a sprite with a painter whose transform lays it on tilted ground. There, one pixel of the screen
/// covers `groundPerPixel` flat pixels, and it gets the mean of all of those.
void drawOnGround(QPainter &painter, const Sprite &sprite, QSizeF groundPerPixel);

} // namespace tl
