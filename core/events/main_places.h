#pragma once

#include "core/events/instance_options.h"
#include "core/scene/scene.h"

namespace tl {

/// Provides a scene's footprints without their minor places, for a scene that is too crowded to offer those.
/// The footprints are copied once, and only if any of them has a minor place.
class MainPlaces {
public:
  /// Both arguments must outlive this object.
  MainPlaces(const Scene &scene, const std::vector<KeptLabel> &kept) : mScene(scene), mKept(kept) {}

  FootprintList footprints();
  /// Gives the kept labels back the minor places that they ask for. They have them from then on, also in the
  /// list that `footprints` returns.
  FootprintList footprintsWithKeptPlaces();

private:
  const Scene &mScene;
  const std::vector<KeptLabel> &mKept;
  std::vector<Footprint> mCopies; ///< This is empty until minor places are first dropped.
};

} // namespace tl
