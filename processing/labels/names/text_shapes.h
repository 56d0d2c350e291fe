#pragma once

#include "processing/labels/names/name.h"

/// These functions lay a name's text straight or along a curve. Lengths are in pixels from its anchor, on a
/// map that is not turned.
namespace tl {

/// A stored path has at most this many points and two more, since some formats cut a text after 254 bytes.
constexpr int kPathPoints = 15;

/// Lays the text straight, with its middle at `centre` and in the direction `along`.
void layStraight(NameShape &offer, const NameLook &name, Point centre, Point along);
/// Lays the text `side` pixels to the left of a line, whose points are evenly spaced. Returns false if the
/// line bends too much.
bool layCurved(NameShape &offer, const NameLook &name, std::span<const Point> line, double side);

} // namespace tl
