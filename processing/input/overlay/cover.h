#pragma once

#include "processing/animation/map_camera.h"

#include <QImage>

/// These functions measure what lies over the map in a film: the project's decorations, or the items of a
/// print layout.
namespace tl {

/// A cover is a part of the view that something hides, in planned pixels from the top left.
struct Cover {
  QString name;
  QRectF area;
};

/// Covers are widened by this many pixels, for what changes between the frames that were measured.
constexpr double kCoverSlack = 2;

/// Returns the times at which covers are measured: each frame of a short film or a sample of a long one, and
/// the ends of the zoom.
std::vector<Time> momentsToMeasure(const Camera &camera);
/// Returns the times at which the view is zoomed in the most, and zoomed out the most.
std::array<Time, 2> endsOfZoom(const Camera &camera);

/// Returns rectangles that hold all that is more than faint in a premultiplied image. They may reach `cell`
/// pixels farther.
QList<QRect> inkOf(const QImage &image, int cell);

/// Returns a transparent image with premultiplied alpha.
QImage blankImage(QSize size, double dpi);

} // namespace tl
