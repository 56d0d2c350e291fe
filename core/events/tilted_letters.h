#pragma once

#include "core/events/tilted_views.h"
#include "core/scene/footprint.h"

/// A tilt slants and flattens the letters of a name that lies on the ground, the more so the farther back it
/// is. These functions find when it can still be read.
namespace tl {

/// A name on the ground is shown only while its letters are at least this many pixels high on the screen. One
/// whose own letters are smaller is shown while the tilt makes them no smaller still.
constexpr double kLeastLetterHeight = 8;

/// Returns by how many pixels the lowest letters of a ribbon are higher on the screen than they must be.
/// Letters that are squeezed too narrow count as lower.
double spareHeightOfLetters(const Footprint &footprint, const PreparedView &view);

/// Returns the direction on the screen, with length 1, of a direction on the map at a position. That is in
/// degrees counter-clockwise.
Point directionOnScreen(double direction, Point position, const PreparedView &view);

SpanSet whenLettersAreHighEnough(const TiltedViews &views, const Footprint &footprint,
                                 const SpanSet &windows);

/// Returns when a direction on the map, at the footprint's anchor, appears less than `limit` degrees from
/// level.
SpanSet whenLeaningLessUnderTilt(const TiltedViews &views, const Footprint &footprint, double direction,
                                 double limit, const SpanSet &windows);

} // namespace tl
