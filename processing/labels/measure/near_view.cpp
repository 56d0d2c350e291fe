#include "processing/labels/measure/near_view.h"

#include "core/events/screen_tracks.h"

namespace tl {

SpanSet whenInView(const KeyframeTree &tree, const std::vector<Track> &anchors, const Box &box,
                   const SpanSet &lifetime) {
  std::vector<Span> spans;
  for (const Track &anchor : anchors) {
    const SpanSet found = whenNearView(tree, anchor, box, lifetime);
    spans.insert(spans.end(), found.begin(), found.end());
  }
  return merged(spans);
}

SpanSet whenNear(const KeyframeTree &tree, const QgsRectangle &bounds, double pixels,
                 const SpanSet &lifetime) {
  const double radius = std::hypot(bounds.width(), bounds.height()) / 2 / tree.node(0).minPixelSize;
  return whenInView(tree, {Track(Point{bounds.center().x(), bounds.center().y()})},
                    Box().grown(pixels + radius), lifetime);
}

} // namespace tl
