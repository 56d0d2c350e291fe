#pragma once

#include "processing/labels/typesetting/placing.h"

#include <qgsgeometry.h>

namespace tl {

/// This is how a name looks for a part of the film, in which it has one rule and about one size.
struct NameLook {
  Placing placing;
  /// The footprint has no anchor yet. Its places are those of a text that stays level.
  Footprint footprint;
  /// This is the size of the look's largest text, in pixels.
  Point size;
  /// The box holds the ink and the padding of that text, and is measured from its centre.
  Box ink;
  /// A text that shrinks with the map is this many map units wide.
  double widthOnMap = HUGE_VAL;
};

/// This is the shape that a line or an area has for a part of the film.
struct DatedShape {
  Span span;
  QgsGeometry shape;
};

/// A name is the label of a line or an area, which has been measured but has no anchors yet.
struct Name {
  /// The shape is in the map CRS, and has only straight segments.
  QgsGeometry shape;
  /// Where a border or a course changes, these are all its shapes in time order, and `shape` is the first.
  /// Otherwise the list is empty.
  std::vector<DatedShape> changingShapes = {};
  /// The looks take over from each other.
  std::vector<NameLook> looks = {};
  /// This is equal for lines that are merged where they connect.
  QString street = {};
  double padding = 0;
  /// If this is false, the shape for each band of zooms is a place of its own.
  bool mayChangeShape = true;
  /// If this is true, all lines with the same `street` share the name, even where they do not connect.
  bool isOneWithNamesakes = false;
  /// If this is true, the name of an area weighs more the more of the screen that area fills.
  bool isWeighedBySize = false;

  const Placing &placing() const { return looks.front().placing; }
  std::vector<DatedShape> shapesInTime() const {
    return changingShapes.empty() ? std::vector{DatedShape{Span::always(), shape}} : changingShapes;
  }
  SpanSet lifetime() const {
    SpanSet spans;
    for (const NameLook &look : looks)
      spans = united(std::move(spans), look.footprint.lifetime);
    return spans;
  }
  /// Returns the look that exists at that time, or else the first.
  const NameLook &lookAt(Time time) const {
    return *std::ranges::min_element(
        looks, {}, [&](const NameLook &look) { return !holdsAt(look.footprint.lifetime, time); });
  }
};

/// This tells the style how to draw a name that turns with the map. Lengths are in pixels from the anchor, on
/// a map that is not turned.
struct Lettering {
  /// The angle is in degrees clockwise.
  double angle = 0;
  /// The offset leads to the centre of a straight text.
  Point offset = {};
  /// A curved text follows this path.
  std::vector<Point> path = {};

  bool operator==(const Lettering &) const = default;
};

/// This is a name at one anchor, for one look and one band of zooms.
struct NameShape {
  Footprint footprint;
  Lettering lettering = {};
  /// The cost says how much the shape is disliked, from 0 to about a half.
  double cost = 0;
};

/// A site is a name at one anchor, through all zooms.
struct NameSite {
  int name = 0;
  std::vector<NameShape> shapes;
  /// This cost is added to that of each shape.
  double cost = 0;
  /// The places of a label are numbered through all its sites, and those of this site begin here.
  int firstPlace = 0;
};

/// This holds the labels of one street or area, each with its sites. The labels are namesakes.
struct SitedName {
  std::vector<std::vector<NameSite>> labels;
  Length repeat;
  bool pausesForNamesakes = false;
};

} // namespace tl
