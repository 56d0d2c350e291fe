#include "core/events/main_places.h"

#include <map>
#include <set>

namespace tl {

FootprintList MainPlaces::footprints() {
  const auto hasMinorPlace = [](const Footprint &footprint) { return footprint.places.back().isMinor; };
  if (std::ranges::none_of(mScene.footprints(), hasMinorPlace))
    return mScene.footprintList();
  if (mCopies.empty()) {
    mCopies = mScene.footprints();
    for (Footprint &copy : mCopies)
      copy.dropMinorPlaces();
  }
  return FootprintList(mCopies);
}

FootprintList MainPlaces::footprintsWithKeptPlaces() {
  const FootprintList list = footprints();
  if (mCopies.empty())
    return list;
  std::map<LabelId, std::set<int>> keptPlacesOfLabel;
  for (const KeptLabel &kept : mKept)
    keptPlacesOfLabel[LabelId(kept.label)].insert(kept.place);
  for (const auto &[label, keptPlaces] : keptPlacesOfLabel) {
    const bool keepsAll = keptPlaces.contains(KeptLabel::kAllPlaces);
    for (const FootprintId footprint : mScene.footprintsOf(label)) {
      std::vector<Place> &offered = mCopies[footprint.index()].places;
      offered.clear();
      for (const Place &place : mScene.footprint(footprint).places) {
        if (!place.isMinor || keepsAll || keptPlaces.contains(place.number))
          offered.push_back(place);
      }
    }
  }
  return list;
}

} // namespace tl
