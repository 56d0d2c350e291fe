#pragma once

#include "core/events/keyframe_tree.h"
#include "core/model/instance.h"
#include "core/scene/scene.h"

namespace tl {

constexpr int kDepthOfScreen = 8;
/// Labels of this depth have no chance at all.
constexpr int kHopelessDepth = 64 * kDepthOfScreen;

/// The times at which one band of zooms gives way to the next. A label's chances differ from band to band.
std::vector<Time> bandChangesOf(const Camera &camera);

/// A part of a stay, in one band.
struct DeepStay {
  int footprint = 0;
  Span span;
  int band = 0;
  int depth = kHopelessDepth;
};

/// How deep each label lies under better ones, at its best moment in each band. At a few instants, the labels
/// in view are laid on a pile of screens, the best first, each on the topmost screen that has room for one of
/// its places. Each screen adds `kDepthOfScreen`, and less than that is added for a label that mostly lies
/// deeper. A label with no neighbours has depth 0 however light it is, and so has a pin.
///
/// The result is in the order of `stays`. Minor places do not count.
std::vector<DeepStay> depthsOf(const KeyframeTree &tree, const Scene &scene,
                               const std::vector<Presence> &stays, const Control &control);

/// The last resort, for a film so long that even the labels of depth 0 are too many: in each band, the
/// lighter half of those become hopeless. Returns whether any did.
bool buryLighterHalf(std::vector<DeepStay> &parts, const Scene &scene);

} // namespace tl
