#pragma once

#include "processing/animation/map_camera.h"

#include <QImage>

/// What lies over the map in a film: the project's decorations, or the items of a print layout.
namespace tl {

/// A part of the view that something hides, in planned pixels from the top left.
struct Cover {
  QString name;
  QRectF area;
};

/// Room for what changes between the frames that were measured.
constexpr double kCoverSlack = 2;

/// The frames at which covers are measured: all of a short film, and the ends of the zoom.
std::vector<Time> momentsToMeasure(const Camera &camera);
/// When the view is zoomed in and out the most.
std::array<Time, 2> endsOfZoom(const Camera &camera);

/// Rectangles that hold all that is more than faint in a premultiplied image. They may reach `cell` pixels
/// farther.
QList<QRect> inkOf(const QImage &image, int cell);

/// Transparent, and premultiplied.
QImage blankImage(QSize size, double dpi);

} // namespace tl
