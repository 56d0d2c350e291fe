#pragma once

#include "core/geometry/point.h"

#include <qgsrendercontext.h>

#include <QImage>

#include <optional>

namespace tl {

/// A patch is a part of a raster at one resolution. Its pixels lie fixed on the ground, so that a moving view
/// cannot change them.
struct RasterPatch {
  /// A rim of this many clear pixels lies around the picture.
  static constexpr int kRim = 3;

  /// The image is premultiplied, and includes the rim.
  QImage image;
  /// The picture covers this area, in pixels from the origin.
  QRect area;
  Point origin;
  /// This is the size of a pixel in the raster's CRS. Rows run from the origin downward.
  Point pixel;
};

/// A mesh tells where the pixels of a frame lie in a raster's CRS. That is computed at a grid of knots, and
/// taken as linear between them.
class Mesh {
public:
  /// Two knots lie this many pixels apart.
  static constexpr int kStep = 16;

  /// Returns the mesh of a frame, or nothing if the raster's CRS ends, tears or bends sharply in view.
  static std::optional<Mesh> of(const QgsRenderContext &context);

  QSize size() const { return mSize; }
  /// Returns how far a pixel in the middle of the frame reaches along each axis of the CRS.
  Point pixelInMiddle() const { return pixelAt((mColumns - 1) / 2, (int(mKnots.size()) / mColumns - 1) / 2); }
  const QgsRectangle &bounds() const { return mBounds; }
  /// Fills a band of the frame that is `kStep` pixels high. Each pixel is the mean of the ground that it
  /// covers, so a line keeps its ink wherever it lies. A magnified patch is interpolated if `isSmooth`, and
  /// otherwise keeps the edges of its pixels.
  void sample(const RasterPatch &patch, bool isSmooth, int row, QImage &band) const;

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
