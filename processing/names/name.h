#pragma once

#include "processing/typesetting/placing.h"

#include <qgsgeometry.h>

namespace tl {

/// One rule's label of a line or an area, measured, but not yet given its anchors.
struct Name {
  QgsGeometry shape; ///< In the map CRS, with straight segments.
  Placing placing;
  /// All but the anchor. Its places are those of a text that stays level.
  Footprint footprint;
  QString street; ///< Equal for lines that are merged where they connect.
  Point size;     ///< Of its largest text.
  Box ink;        ///< Of that, from its centre, with the padding.
  double padding = 0;
  double widthOnMap = HUGE_VAL; ///< In map units, of a text that shrinks with the map.
};

/// How the style draws a name that turns with the map. Pixels from the anchor, on a map that is not turned.
struct Lettering {
  double angle = 0;             ///< Degrees clockwise.
  Point offset = {};            ///< To the centre of a straight text.
  std::vector<Point> path = {}; ///< Of a curved one.
};

/// A name at one anchor.
struct NameSite {
  int name = 0;
  Footprint footprint;
  Lettering lettering = {};
  double cost = 0; ///< From 0 to about a half: how much it is disliked.
};

/// The labels of one street or area, which are namesakes, each with its sites.
struct SitedName {
  std::vector<std::vector<NameSite>> labels;
  Length repeat;
};

} // namespace tl
