#pragma once

#include <QImage>
#include <QTransform>

namespace tl {

/// This says which rows of the screen a picture fills.
struct WarpedRows {
  int first = 0;
  int count = 0;
  /// Over so many of its first rows, the picture gradually takes the place of what is there already.
  int fading = 0;
};

/// Draws a flat picture of the ground in perspective. Each pixel is the mean of the ground that it covers, so
/// a line keeps its ink however far away it lies. `toScreen` is between the pixels of the two images, and
/// must keep rows level. Both images are premultiplied.
void warpInto(QImage &screen, WarpedRows rows, const QImage &flat, const QTransform &toScreen);

} // namespace tl
