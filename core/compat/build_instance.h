#pragma once

#include "core/compat/label.h"
#include "core/events/instance_of.h"

/// `buildInstance` and its options are kept as they were released, for the programs that use them. They only
/// translate their arguments for `instanceOf`, which the product calls directly.
namespace tl {

/// This is the released form of Surroundings, whose comments explain the members. It describes symbols as
/// Labels, of which only the anchor, the box, the lifetime and the pixel sizes count.
struct Scenery {
  std::vector<Obstacle> obstacles;
  double obstacleMargin = 0;
  std::vector<Box> screenAreas;
  std::vector<Label> symbols = {};
  std::vector<Box> covers = {};
  std::optional<Label> marker = {};
};

/// This is the released form of InstanceOptions, whose comments explain the members.
struct EventOptions {
  double minVisible = 0;
  Scenery scenery;
  bool thins = false;
  std::int64_t mostConflicts = INT64_MAX;
  std::vector<KeptLabel> kept = {};
};

/// Returns what `instanceOf` does for the scene. Throws LimitExceeded and Cancelled.
Instance buildInstance(const KeyframeTree &tree, const Scene &scene, const EventOptions &options = {},
                       const Control &control = {});
/// These two do the same for `sceneOf(labels)`.
Instance buildInstance(const Camera &camera, const std::vector<Label> &labels,
                       const EventOptions &options = {}, const Control &control = {});
Instance buildInstance(const KeyframeTree &tree, const std::vector<Label> &labels,
                       const EventOptions &options = {}, const Control &control = {});

} // namespace tl
