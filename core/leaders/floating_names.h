#pragma once

#include "core/camera/camera.h"
#include "core/run/control.h"
#include "core/scene/surroundings.h"

#include <span>

namespace tl {

/// The name of a moving point, which is to float beside it on a leader. All lengths are in pixels.
struct FloatingName {
  Track anchor;
  SpanSet lifetime{Span::always()};
  Point size; ///< This is the size of the name's box, with its padding.
  /// The box has its centre here, measured from the anchor, while nothing is in its way.
  Point rest = {};
  /// The box is never farther than this from the anchor.
  double longestLeader = 0;
  /// Other names keep off a square that reaches this far from the anchor, where the point's symbol is.
  double reachOfSymbol = 4;
  /// If this is set, the name keeps off the line along which its point travels, where the tails are drawn.
  bool keepsOffWay = false;
  /// Where a crowd has no room for all its names, the heavier ones float.
  double weight = 1;
};

/// These are the things on the screen that floating names keep clear of.
struct FloatingRoom {
  /// Names stay inside this part of the view for as long as their points do.
  Box frame;
  /// These are in pixels from the middle of the view.
  std::vector<Box> screenAreas = {};
  /// These move with the map, as the marker and the pinned labels do.
  std::vector<MapSymbol> boxesOnMap = {};
};

/// Says how far the centre of a floating name lies from its anchor at each moment. Unlike those of other
/// tracks, its positions are in pixels, with y up.
using OffsetTrack = Track;

/// Finds a smooth path beside its point for each name, for the whole film at once, so that names step aside
/// early where others pass. Nothing here promises that they never overlap, since the events judge that later.
/// A name gets no path if it never comes into view, or if its crowd has no room for it. Throws Cancelled.
std::vector<std::optional<OffsetTrack>> floatNames(const std::vector<FloatingName> &names,
                                                   const Camera &camera, const FloatingRoom &room,
                                                   const Control &control);

/// The track that `trackOfFloatingBox` returns is right to this many pixels.
constexpr double kErrorOfFloatingBox = 0.1;

/// Returns where the centre of a floating name is on the map during a span. With that as its anchor, the name
/// is an ordinary moving label.
Track trackOfFloatingBox(const Track &anchor, const OffsetTrack &offsets, const Camera &camera, Span span);

} // namespace tl
