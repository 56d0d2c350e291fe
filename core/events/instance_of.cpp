#include "core/events/instance_of.h"

#include "core/events/instance_builder.h"
#include "core/events/pinned_names.h"
#include "core/events/presences.h"
#include "core/events/screen_tracks.h"
#include "core/events/thinning.h"
#include "core/run/parallel.h"

namespace tl {
namespace {

/// Returns a copy of a scene in which each footprint has its track on the screen.
Scene projectedCopyOf(Scene scene, const KeyframeTree &tree, const EdgeRules &edge, const Control &control) {
  // A cut by the edge is followed beyond a footprint's own times, to tell whether it is a long one.
  const Time beyond = edge.longestCut.value_or(0) + 1;
  // About this many fixes take as much memory as one point of a scene does.
  constexpr double kFixesPerPoint = 50;
  const Limit limit(Quantity::Points);
  std::atomic<std::size_t> fixes = 0;
  const std::span<Footprint> footprints = scene.footprintsToChange();
  parallelFor(footprints.size(), control, [&](std::size_t index) {
    Footprint &footprint = footprints[index];
    SpanSet windows;
    for (const Span exists :
         whenInScaleRange(tree, footprint.minPixelSize, footprint.maxPixelSize, footprint.lifetime))
      append(windows, exists.grown(beyond));
    project(footprint, tree, windows);
    fixes += footprint.onScreen->track.fixes().size();
    limit.check(double(fixes) / kFixesPerPoint);
  });
  return scene;
}

/// If the camera tilts, the scene must be projected.
Instance instanceOfPreparedScene(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options,
                                 const Control &control) {
  InstanceBuilder builder(tree, scene, options, control);
  const std::vector<FootprintSpan> inView = withPinnedNamesInTurns(
      findSpansInView(tree, scene.footprintList(), options.minVisible, control), scene, tree);
  return options.thins ? buildThinnedIfNeeded(builder, inView) : builder.build(inView);
}

} // namespace

Instance instanceOf(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options,
                    const Control &control) {
  if (!tree.tiltedViews())
    return instanceOfPreparedScene(tree, scene, options, control);
  return instanceOfPreparedScene(tree, projectedCopyOf(scene, tree, options.edge, control), options, control);
}

} // namespace tl
