#pragma once

#include "core/events/obstructions.h"

namespace tl {

/// A label that is not thinned out for a span, and that keeps a minor place even in a crowd.
struct KeptLabel {
  static constexpr int kAllPlaces = -1;

  int label = 0;
  Span span;
  int place = kAllPlaces;
};

struct EventOptions {
  double minVisible = 0; ///< The share of a box that must be in view.
  Scenery scenery;
  /// Leaves out the labels that lie deepest under better ones, where a limit would else be exceeded.
  bool thins = false;
  std::int64_t mostConflicts = INT64_MAX; ///< Lowers that limit.
  std::vector<KeptLabel> kept = {};
};

/// The presences, conflicts and obstructions of a scene's labels under a camera: exact, with spans rounded
/// outward to whole milliseconds. Throws LimitExceeded and Cancelled.
Instance buildInstance(const KeyframeTree &tree, const Scene &scene, const EventOptions &options = {},
                       const Control &control = {});
/// The same for `sceneOf(labels)`.
Instance buildInstance(const Camera &camera, const std::vector<Label> &labels,
                       const EventOptions &options = {}, const Control &control = {});
Instance buildInstance(const KeyframeTree &tree, const std::vector<Label> &labels,
                       const EventOptions &options = {}, const Control &control = {});

} // namespace tl
