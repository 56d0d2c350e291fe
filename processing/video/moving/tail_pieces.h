#pragma once

#include "processing/input/source/stored_tracks.h"

#include <QPolygonF>
#include <QTransform>

namespace tl {

/// A symbol has one opacity for a whole line, so a tail fades in pieces.
struct TailPiece {
  QPolygonF pixels;
  double opacity = 1;
};

/// Returns the pieces of the way that a point has come in the `length` before a time, the oldest first. There
/// are none for a tail that lies outside `near`, which is in pixels. Only the fixes of the tail are read.
std::vector<TailPiece> tailPiecesOf(const PointTrack &track, Time time, Time length,
                                    const QTransform &mapToPixels, const QRectF &near);

} // namespace tl
