#pragma once

#include "processing/labels/typesetting/placing.h"

#include <qgsgeometry.h>

namespace tl {

/// How a name looks for a part of the film: by one rule, and at about one size.
struct NameLook {
  Placing placing;
  /// All but the anchor. Its places are those of a text that stays level.
  Footprint footprint;
  Point size;                   ///< Of its largest text.
  Box ink;                      ///< Of that, from its centre, with the padding.
  double widthOnMap = HUGE_VAL; ///< In map units, of a text that shrinks with the map.
};

/// The label of a line or an area, measured, but not yet given its anchors.
struct Name {
  QgsGeometry shape;           ///< In the map CRS, with straight segments.
  std::vector<NameLook> looks; ///< They take over from each other.
  QString street;              ///< Equal for lines that are merged where they connect.
  double padding = 0;
  bool mayChangeShape = true;      ///< Else each shape of it, for one band of zooms, is a place of its own.
  bool isOneWithNamesakes = false; ///< With all lines of its `street`, also where they do not connect.

  const Placing &placing() const { return looks.front().placing; }
  SpanSet lifetime() const {
    SpanSet spans;
    for (const NameLook &look : looks)
      spans = united(std::move(spans), look.footprint.lifetime);
    return spans;
  }
  const NameLook &lookAt(Time time) const {
    return *std::ranges::min_element(
        looks, {}, [&](const NameLook &look) { return !holdsAt(look.footprint.lifetime, time); });
  }
};

/// How the style draws a name that turns with the map. Pixels from the anchor, on a map that is not turned.
struct Lettering {
  double angle = 0;             ///< Degrees clockwise.
  Point offset = {};            ///< To the centre of a straight text.
  std::vector<Point> path = {}; ///< Of a curved one.

  bool operator==(const Lettering &) const = default;
};

/// A name at one anchor, for one look and one band of zooms.
struct NameShape {
  Footprint footprint;
  Lettering lettering = {};
  double cost = 0; ///< From 0 to about a half: how much it is disliked.
};

/// A name at one anchor, through all zooms.
struct NameSite {
  int name = 0;
  std::vector<NameShape> shapes;
  double cost = 0;    ///< Beside that of its shapes.
  int firstPlace = 0; ///< In its label, whose numbers its footprints' places have.
};

/// The labels of one street or area, which are namesakes, each with its sites.
struct SitedName {
  std::vector<std::vector<NameSite>> labels;
  Length repeat;
  bool pausesForNamesakes = false;
};

} // namespace tl
