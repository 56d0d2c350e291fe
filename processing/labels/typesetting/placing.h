#pragma once

#include "core/scene/scene.h"
#include "processing/qgis/qgis_versions.h"

class QgsLabelFeature;
class QgsPrecalculatedTextMetrics;

namespace tl {

/// A siting says where a rule's labels get their anchors.
enum class Siting {
  /// The anchor is the feature's point, or one point of a line or an area.
  AtPoints,
  AtCentroid,
  Inside,
  /// The name stands on a line, and stays level.
  Horizontal,
  /// The name is straight, and parallel to a line or a perimeter.
  Parallel,
  Curved
};

/// Returns the siting for labels that have a choice of places. `type` is that of the labeled geometries.
Siting sitingOf(const QgsPalLayerSettings &settings, compat::GeometryType type);

/// Returns whether QGIS's placement, and not the settings for points, gives a label its offset and its angle.
constexpr bool placesFreely(Siting siting) {
  return siting != Siting::AtPoints && siting != Siting::AtCentroid;
}

constexpr bool liesInside(Siting siting) {
  return siting == Siting::AtCentroid || siting == Siting::Inside;
}

/// This is a text that QGIS lays along a line, letter by letter. Lengths are in pixels, with y up.
class CurvedText {
public:
  CurvedText() = default;
  /// The label must have been typeset with a curved placement.
  CurvedText(const QgsLabelFeature &label, double pixelSize);

  double width() const { return mWidth; }
  /// Returns false if QGIS cannot lay the text even on a straight line, as when the font gives a letter no
  /// width.
  bool hasLetters() const;
  /// Returns the letters as they lie on the middle of the path, or none if that bends more than the settings
  /// allow.
  std::vector<TurnedBox> lettersOn(std::span<const Point> path) const;

private:
  std::shared_ptr<const QgsPrecalculatedTextMetrics> mMetrics;
  double mPixelSize = 1;
  double mWidth = 0;
  double mMostInside = 0;
  double mMostOutside = 0;
};

/// This is what the settings ask of one feature's name, with their data-defined values filled in. Lengths are
/// in pixels.
struct Placing {
  Siting siting = Siting::AtPoints;
  bool labelsEveryPart = false;
  /// A line is named only if it is this long, and an area only if it is as large as a square with this side.
  double leastSize = 0;

  /// The name may lie on these sides, the most preferred first: 1 is above the line, 0 on it and -1 below it.
  std::vector<int> sides;
  /// If this is true, “above” is to the left of the line's direction. Otherwise it is above the text as one
  /// reads it.
  bool sidesFollowLine = false;
  double distance = 0;
  bool mergesLines = false;
  Length repeat;
  Length overrun;
  double anchorShare = 0.5;
  bool isAnchorStrict = false;
  bool anchorsOnWholeLine = false;
  bool mayBeUpsideDown = false;
  CurvedText curved;

  bool mayTurnInside = false;
  bool mustFitInside = false;
  bool usesWholeCentroid = false;
  bool keepsCentroidInside = false;
};

/// Returns the placing of a label, except for its `leastSize`. The label was typeset with `settings` at
/// `pixelSize`, and its feature is set in the context.
Placing placingOf(const QgsLabelFeature &label, const QgsPalLayerSettings &settings, Siting siting,
                  const QgsExpressionContext &context, double pixelSize);

} // namespace tl
