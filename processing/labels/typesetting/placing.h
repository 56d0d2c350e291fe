#pragma once

#include "core/scene/scene.h"
#include "processing/qgis/qgis_versions.h"

class QgsLabelFeature;
class QgsPrecalculatedTextMetrics;

namespace tl {

/// Where a rule's labels get their anchors.
enum class Siting {
  AtPoints, ///< Or at one point of a line or an area.
  AtCentroid,
  Inside,
  Horizontal, ///< On a line.
  Parallel,   ///< To a line or a perimeter.
  Curved
};

/// For labels with a choice of places. `type` is that of the labeled geometries.
Siting sitingOf(const QgsPalLayerSettings &settings, compat::GeometryType type);

/// Whether QGIS's placement, and not the settings for points, gives a label its offset and its angle.
constexpr bool placesFreely(Siting siting) {
  return siting != Siting::AtPoints && siting != Siting::AtCentroid;
}

constexpr bool liesInside(Siting siting) {
  return siting == Siting::AtCentroid || siting == Siting::Inside;
}

/// A text that QGIS lays along a line, letter by letter. Lengths are pixels, y up.
class CurvedText {
public:
  CurvedText() = default;
  /// Of a label that was set with a curved placement.
  CurvedText(const QgsLabelFeature &label, double pixelSize);

  double width() const { return mWidth; }
  /// False where QGIS cannot lay it even on a straight line, as when the font gives a letter no width.
  bool hasLetters() const;
  /// On the middle of the path; none if that bends more than the settings allow.
  std::vector<TurnedBox> lettersOn(std::span<const Point> path) const;

private:
  std::shared_ptr<const QgsPrecalculatedTextMetrics> mMetrics;
  double mPixelSize = 1;
  double mWidth = 0;
  double mMostInside = 0;
  double mMostOutside = 0;
};

/// What the settings ask of one feature's name, with their data-defined values. Lengths are pixels.
struct Placing {
  Siting siting = Siting::AtPoints;
  bool labelsEveryPart = false;
  double leastSize = 0; ///< Of a line, or of the side of a square as large as an area.

  /// 1 is above the line, 0 on it and -1 below it; the most preferred first.
  std::vector<int> sides;
  bool sidesFollowLine = false; ///< Else “above” is above the text.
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

/// All but `leastSize`. The label was set with `settings`, at `pixelSize`, and its feature is the context's.
Placing placingOf(const QgsLabelFeature &label, const QgsPalLayerSettings &settings, Siting siting,
                  const QgsExpressionContext &context, double pixelSize);

} // namespace tl
