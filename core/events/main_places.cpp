#include "core/events/main_places.h"

#include <map>
#include <set>

namespace tl {

Footprint &MainPlaces::copyOf(FootprintId id) {
  Footprint &copy = mCopies[id.index()];
  if (copy.places.empty()) {
    copy = mScene.footprint(id);
    copy.dropMinorPlaces();
  }
  return copy;
}

FootprintList MainPlaces::footprints(std::span<const FootprintSpan> inView) {
  const auto hasMinorPlace = [](const Footprint &footprint) { return footprint.places.back().isMinor; };
  if (std::ranges::none_of(mScene.footprints(), hasMinorPlace))
    return mScene.footprintList();
  const Footprint blank{.anchor = Track(std::vector<Fix>()), .places = {}, .lifetime = {}};
  mCopies.resize(mScene.footprints().size(), blank);
  for (const FootprintSpan &span : inView)
    copyOf(span.footprint);
  return FootprintList(mCopies);
}

FootprintList MainPlaces::footprintsWithKeptPlaces(std::span<const FootprintSpan> inView) {
  const FootprintList list = footprints(inView);
  if (mCopies.empty())
    return list;
  std::map<LabelId, std::set<int>> keptPlacesOfLabel;
  for (const KeptLabel &kept : mKept)
    keptPlacesOfLabel[LabelId(kept.label)].insert(kept.place);
  for (const auto &[label, keptPlaces] : keptPlacesOfLabel) {
    const bool keepsAll = keptPlaces.contains(KeptLabel::kAllPlaces);
    for (const FootprintId footprint : mScene.footprintsOf(label)) {
      std::vector<Place> &offered = copyOf(footprint).places;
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
