#pragma once

#include "core/events/footprint_events.h"
#include "core/events/instance_options.h"
#include "core/events/keyframe_tree.h"
#include "core/events/main_places.h"
#include "core/model/instance.h"
#include "core/run/limits.h"

namespace tl {

/// Makes an instance from the spans in which a scene's footprints are in view. Thinning may ask it several
/// times, with fewer spans each time.
class InstanceBuilder {
public:
  /// All arguments must outlive the builder.
  InstanceBuilder(const KeyframeTree &tree, const Scene &scene, const InstanceOptions &options,
                  const Control &control);

  /// Throws LimitExceeded and Cancelled.
  Instance build(const std::vector<FootprintSpan> &inView);

  const KeyframeTree &tree() const { return mTree; }
  const Scene &scene() const { return mScene; }
  const InstanceOptions &options() const { return mOptions; }
  const Control &control() const { return mControl; }
  const Limit &conflictLimit() const { return mConflictLimit; }
  MainPlaces &mainPlaces() { return mMainPlaces; }
  /// Returns whether the camera passes through many zoom levels, as on its way from a country to a street.
  bool isDeepZoom() const { return mIsDeepZoom; }
  /// Returns how much an overlap adds to the crowding of the scene. It is 1 for two labels with one anchor
  /// each. A label is shown at only one of its anchors, so the overlaps at all of them count as those at one.
  double crowdingOf(const HullOverlap &overlap) const;

private:
  FootprintList footprintsToOffer(const std::vector<HullOverlap> &hullOverlaps,
                                  const std::vector<FootprintSpan> &inView);
  int placeNumberOf(FootprintId footprint, PlaceIndex place) const {
    return mOffered[footprint].place(place).number;
  }
  std::vector<Presence> creditedToLabels(const std::vector<PlacePresence> &presences) const;
  std::vector<LabelObstruction> creditedToLabels(const std::vector<PlaceObstruction> &obstructions) const;
  std::vector<LabelConflict> creditedToLabels(const std::vector<PlaceConflict> &conflicts,
                                              int labelCount) const;

  const KeyframeTree &mTree;
  const Scene &mScene;
  const InstanceOptions &mOptions;
  const Control &mControl;
  Limit mConflictLimit;
  MainPlaces mMainPlaces;
  /// These are the footprints with the places that the current build offers. Every PlaceIndex refers to them,
  /// and not to the scene's, which may have more places.
  FootprintList mOffered;
  bool mIsDeepZoom;
  std::vector<int> mAnchorCountOfLabel;
};

} // namespace tl
