#include "core/events/nearness_weights.h"

namespace tl {
namespace {

/// A span in view is looked at this many times. More would judge finer, and slower.
constexpr int kNearnessChecksPerSpan = 8;

/// Returns the size of the ground at an anchor as a share of that at the front edge, as the mean over a span.
double nearnessToViewer(const Track &anchor, Span inView, const Camera &camera) {
  double sum = 0;
  for (const Time time : evenMomentsIn<kNearnessChecksPerSpan>(inView)) {
    const View view = camera.at(double(time));
    const Tilt tilt = view.perspective();
    const double depthOfFront = tilt.depthOnScreen({0, camera.frame().bottom});
    sum += std::min(1.0, depthOfFront / tilt.depthOfFlat(view.toFlat(anchor.at(time))));
  }
  return sum / kNearnessChecksPerSpan;
}

} // namespace

void weighByNearness(const Camera &camera, FootprintList footprints, std::vector<PlacePresence> &presences) {
  if (!camera.tilts())
    return;
  for (const std::span<PlacePresence> own : groupedByFootprint(std::span(presences))) {
    const Footprint &footprint = footprints[own.front().footprint];
    const Track &named = footprint.namedPoint ? *footprint.namedPoint : footprint.anchor;
    // All places of one time in view get the same factor, so that it does not choose among them.
    for (const Span inView : unitedSpansOf(own)) {
      const double factor = nearnessToViewer(named, inView, camera);
      for (PlacePresence &presence : own) {
        if (inView.contains(presence.span))
          presence.weight *= factor;
      }
    }
  }
}

} // namespace tl
