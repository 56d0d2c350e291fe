#pragma once

#include "core/events/footprint_events.h"
#include "core/events/instance_options.h"
#include "core/scene/scene.h"

namespace tl {

/// Provides a scene's footprints without their minor places, for a scene that is too crowded to offer those.
/// Such a scene has far more footprints than thinning leaves, so only those that are asked for are copied.
class MainPlaces {
public:
  /// Both arguments must outlive this object.
  MainPlaces(const Scene &scene, const std::vector<KeptLabel> &kept) : mScene(scene), mKept(kept) {}

  /// Returns the footprints without their minor places. Look up only those that have a span in `inView`, as
  /// the others may be blank.
  FootprintList footprints(std::span<const FootprintSpan> inView);
  /// Returns what `footprints` does, but gives the kept labels back the minor places that they ask for. They
  /// have them from then on, also in the list that `footprints` returns.
  FootprintList footprintsWithKeptPlaces(std::span<const FootprintSpan> inView);

private:
  /// Returns the copy of a footprint, which is made without the minor places when it is first asked for.
  Footprint &copyOf(FootprintId id);

  const Scene &mScene;
  const std::vector<KeptLabel> &mKept;
  /// This is empty until minor places are first dropped. A footprint that was not copied has no places here.
  std::vector<Footprint> mCopies;
};

} // namespace tl
