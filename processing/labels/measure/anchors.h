#pragma once

#include "core/scene/track.h"
#include "processing/labels/names/name.h"

namespace tl {

inline Point pointOf(const QgsPoint &point) {
  return {point.x(), point.y()};
}

/// Returns one anchor for each part of a shape, the largest part first. The anchor is the point itself, the
/// middle of a line, or the point of a polygon that lies farthest from its edges.
std::vector<Point> anchorsOf(const QgsGeometry &shape);

/// A label has this anchor for a span of time.
struct Stay {
  Track anchor;
  Span span = Span::always();
};

/// Returns the anchors of a label on the largest part of a shape that changes, or on each of its parts. An
/// anchor is kept while it lies on the line, or well inside the area. An area always has room enough where it
/// holds a disc of `reach` pixels.
std::vector<Stay> staysOn(const std::vector<DatedShape> &shapes, bool onEveryPart, double reach,
                          double pixelSize);

} // namespace tl
