#pragma once

#include "processing/labels/names/name.h"

/// Turns a site's text to lie in some way. Lengths are pixels from its anchor, on a map that is not turned.
namespace tl {

/// A stored path has at most so many points and two more, since some formats cut a text after 254 bytes.
constexpr int kPathPoints = 15;

void layStraight(NameShape &offer, const NameLook &name, Point centre, Point along);
/// `side` pixels to the left of a line, whose points are evenly spaced. False if that bends too much.
bool layCurved(NameShape &offer, const NameLook &name, std::span<const Point> line, double side);

} // namespace tl
