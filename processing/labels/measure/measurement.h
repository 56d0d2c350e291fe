#pragma once

#include "processing/input/values/stored_value.h"
#include "processing/labels/style/look.h"
#include "processing/labels/typesetting/typesetter.h"

namespace tl {

/// This is what a point's symbol covers, in pixels from the point and with y up.
struct SymbolInk {
  /// The box holds the symbol at every turn of the map.
  Box bounds;
  /// A viewer judges how far a text is from the symbol by this disc, since the corners of its bounds are
  /// mostly empty.
  Point centre;
  double radius = 0;
};

/// Returns a spot that is moved outward, to its own side, until a label that covers `ink` there is clear of a
/// box.
inline Spot steppedOff(const Box &taken, const Box &ink, Spot spot) {
  const Point side = spot.toCentre({2, 2});
  if (side == Point() || !ink.overlaps(taken))
    return spot;
  const double across = side.x > 0 ? taken.right() - ink.left : ink.right() - taken.left;
  const double upright = side.y > 0 ? taken.top() - ink.bottom : ink.top() - taken.bottom;
  // The label steps this many pixels farther than it must, so that rounding cannot make it overlap the box.
  constexpr double kSpare = 0.01;
  spot.offset = spot.offset +
                side * (kSpare + std::min(side.x == 0 ? HUGE_VAL : across, side.y == 0 ? HUGE_VAL : upright));
  return spot;
}

/// This is what QGIS makes of one feature under one rule, in one frame. Lengths are in pixels, with y up.
struct Measurement {
  /// This is the index of the carried rule that draws the label.
  int rule = 0;
  /// This is the layer's own rule. It differs from `rule` for a curved rule's name that has to lie straight.
  int ruleOfLayer = 0;
  /// This is the text as the viewer reads it: wrapped, and without markup.
  QString text;
  Look look;
  double priority = 5;
  bool isAlwaysShown = false;
  /// These are the values for the inputs of the label's carried rule.
  std::vector<StoredValue> values;

  /// A geometry generator made this shape, in the layer's CRS. It is null where the feature itself is
  /// labeled.
  QgsGeometry generated;
  bool labelsEveryPart = false;
  /// This is the data-defined position of the label, in map units.
  std::optional<Point> setByHand;
  /// This is the data-defined end of the label's callout, in the layer's CRS.
  std::optional<Point> pointsAt;

  /// The label lies here if it gets only one place.
  Spot spot;
  /// This says whether the settings leave a choice of places.
  bool isFlexible = false;
  /// This says whether the settings give only a distance from the point, so that the label may step back.
  bool isAroundPoint = false;
  /// The settings let the label lie this far from its point. It is 0 if they give no maximum distance.
  double maximumDistance = 0;
  /// QGIS would try these places, the most preferred first. The list is empty unless places were asked for.
  std::vector<Spot> spots;
  /// This is the pixel size of the view in which the label was measured.
  double pixelSize = 1;

  QSizeF size;
  /// The box holds all that the label draws, and is measured from the centre of the text.
  Box ink;
  /// For a label that is set by hand, this leads from its position to the centre of its text.
  Point toCentre;
  /// The angle is in degrees clockwise, on a map that is not turned.
  double angle = 0;
  bool turnsWithMap = false;
  /// This is set for the name of a line or an area that gets its own anchors. `ink` then holds at any turn.
  std::shared_ptr<const Placing> placing;
  /// A plain label has no background and no shadow, which might not turn with the text.
  bool isPlain = true;

  /// This is set if the feature's symbol comes and goes with this label.
  std::optional<SymbolInk> symbol;
  /// This says whether the feature that `symbol` belongs to has no other label in the frame.
  bool isOnlyLabel = true;
};

/// This holds a feature's labels in one frame, or tells why it has none.
struct Measurements {
  std::vector<Measurement> labels;
  /// These are the bounds of the feature's symbol, if labels should leave that free.
  std::optional<Box> symbol;
  /// This says whether the layer's renderer draws the feature itself.
  bool isDrawn = false;
  bool lacksText = false;
  bool failed = false;
};

} // namespace tl
