#pragma once

#include "core/geometry/point.h"

#include <qgsrendercontext.h>

#include <QImage>

#include <optional>

namespace tl {

/// Pixels of a raster that lie fixed on the ground, so that a moving view cannot change them.
struct Plate {
  /// So many clear pixels lie round the picture.
  static constexpr int kRim = 3;

  QImage image; ///< Premultiplied, with its rim.
  QRect area;   ///< Of the picture, in pixels from the origin.
  Point origin;
  Point pixel; ///< In the raster's CRS; its y runs down.
};

/// Where the pixels of a frame lie in a raster's CRS. That is known at knots, and linear between them.
class Mesh {
public:
  /// Pixels between two knots.
  static constexpr int kStep = 16;

  /// Nothing where the raster's CRS ends, tears or bends sharply in view.
  static std::optional<Mesh> of(const QgsRenderContext &context);

  QSize size() const { return mSize; }
  /// How far a pixel in the middle of the frame reaches along each axis of the CRS.
  Point pixelInMiddle() const { return pixelAt((mColumns - 1) / 2, (int(mKnots.size()) / mColumns - 1) / 2); }
  const QgsRectangle &bounds() const { return mBounds; }
  /// Fills a band of the frame, `kStep` pixels high. Each pixel is the mean of the ground that it covers, so
  /// a line keeps its ink wherever it lies. Magnified, a smooth plate is interpolated, and another has edges.
  void sample(const Plate &plate, bool isSmooth, int row, QImage &band) const;

private:
  Point knot(int column, int row) const { return mKnots[row * mColumns + column]; }
  Point pixelAt(int column, int row) const;
  bool isNearlyLinear() const;

  QSize mSize;
  int mColumns = 0;
  std::vector<Point> mKnots;
  QgsRectangle mBounds;
};

} // namespace tl
