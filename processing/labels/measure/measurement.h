#pragma once

#include "processing/input/values/stored_value.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

namespace tl {

/// What QGIS makes of one feature under one rule, in one frame. Lengths are pixels, y up.
struct Measurement {
  int rule = 0;
  QString text; ///< As it reads: wrapped, and without markup.
  Look look;
  double priority = 5;
  bool isAlwaysShown = false;
  std::vector<StoredValue> values; ///< The inputs of its carried rule.

  QgsGeometry generated; ///< In the layer's CRS; null where the feature itself is labeled.
  bool labelsEveryPart = false;
  std::optional<Point> setByHand; ///< Map units.
  std::optional<Point> pointsAt;  ///< The data-defined end of its callout, in the layer's CRS.

  /// Its one place.
  Spot spot;
  /// Whether the settings leave a choice of places.
  bool isFlexible = false;
  /// The places that QGIS would try, the most preferred first, if they were asked for.
  std::vector<Spot> spots;
  double pixelSize = 1; ///< Of the view in which it was measured.

  QSizeF size;
  Box ink;          ///< From the centre of the text.
  Point toCentre;   ///< From the position, for a label set by hand.
  double angle = 0; ///< Degrees clockwise on a map that is not turned.
  bool turnsWithMap = false;
  /// For the name of a line or an area that gets its own anchors. Its ink then holds at any turn.
  std::shared_ptr<const Placing> placing;
  bool isPlain = true; ///< No background or shadow, which may not turn with the text.
};

/// A feature's labels in one frame, or why it has none.
struct Measurements {
  std::vector<Measurement> labels;
  std::optional<Box> symbol; ///< Where labels should leave that free.
  bool isDrawn = false;      ///< The feature itself, by the layer's renderer.
  bool lacksText = false;
  bool failed = false;
};

} // namespace tl
