#pragma once

#include "core/scene/track.h"

#include <optional>

namespace tl {

/// Something on the map that no label may cover.
struct Obstacle {
  enum class Shape { Point, Line, Polygon };
  Shape shape = Shape::Point;
  /// The coordinates are in map units. A point or a line has one list. A polygon has one for each of its
  /// closed rings, with the outer ring first.
  std::vector<std::vector<Point>> lines;
  SpanSet lifetime{Span::always()};
  /// A footprint that lists this feature as its own may cover the obstacle.
  std::int64_t feature = -1;
};

/// A symbol that is drawn at a point of the map, and keeps its size on the screen.
struct MapSymbol {
  Track anchor;
  Box box; ///< The box is in pixels from the anchor.
  /// The symbol is drawn during its lifetime, while a pixel's size in map units is between these two.
  SpanSet lifetime{Span::always()};
  double minPixelSize = 0;
  double maxPixelSize = HUGE_VAL;
};

/// Everything in the picture, other than labels, that labels keep clear of. An Instance knows each of these
/// things by a number: the obstacles come first, then the screen areas, and then the marker.
struct Surroundings {
  std::vector<Obstacle> obstacles = {};
  /// Labels keep this many pixels away from obstacles, such as half the width of a drawn line.
  double obstacleMargin = 0;
  /// No label may cover these parts of the screen. They are in pixels from the middle of the view.
  std::vector<Box> screenAreas = {};
  /// A label with a choice of places leaves these symbols free if it can.
  std::vector<MapSymbol> symbols = {};
  /// These parts of the screen hide the map, as the bar behind a title does. A label that touches one is not
  /// present, so it enters the view as it comes out from under it.
  std::vector<Box> covers = {};
  /// The marker shows where the traveller is. It counts as drawn at all zooms.
  std::optional<MapSymbol> marker = {};
  /// If this is set, a point's label also avoids the places that lie as near to one of `symbols` as to its
  /// own anchor, where a viewer could not tell which of the two it names.
  bool avoidsDoubt = false;
  /// If this is set, the marker may touch the label of a point while the traveller passes that point.
  bool markerMayTouchPassedLabels = true;
  /// The marker may always touch the footprints with these numbers, which rise, as it passes their points.
  /// They name the stops on which it rests.
  std::vector<int> footprintsOfStops = {};

  int numberOfScreenArea(std::size_t area) const { return int(obstacles.size() + area); }
  int numberOfMarker() const { return int(obstacles.size() + screenAreas.size()); }
};

} // namespace tl
