#include "core/scene/scene.h"

#include <map>

namespace tl {

void Scene::addName(std::vector<SceneLabel> namesakes) {
  const int firstLabel = int(mLabels.size());
  Range ofName{int(mFootprints.size()), int(mFootprints.size())};
  for (const SceneLabel &label : namesakes)
    ofName.end += int(label.footprints.size());
  for (SceneLabel &label : namesakes) {
    const int first = int(mFootprints.size());
    std::ranges::move(label.footprints, std::back_inserter(mFootprints));
    std::map<int, int> holders;
    for (int index = first; index < int(mFootprints.size()); ++index) {
      int sharing = index;
      for (const Place &place :
           label.footprints.size() > 1 ? std::span(mFootprints[index].places) : std::span<Place>()) {
        if (holders.contains(place.number))
          sharing = std::min(sharing, mFirstSharing[holders[place.number]]);
        holders[place.number] = index;
      }
      mFirstSharing.push_back(sharing);
    }
    mLabelOf.resize(mFootprints.size(), int(mLabels.size()));
    mLabels.push_back({{first, int(mFootprints.size())},
                       ofName,
                       label.repeat,
                       label.pausesForNamesakes && namesakes.size() > 1 ? firstLabel : -1});
  }
}

std::vector<std::pair<const Footprint *, int>> Scene::footprintsAt(int label, int place) const {
  std::vector<std::pair<const Footprint *, int>> found;
  for (int index = footprintsOf(label).first; index < footprintsOf(label).end; ++index) {
    const std::vector<Place> &places = mFootprints[index].places;
    if (const auto own = std::ranges::find(places, place, &Place::number); own != places.end())
      found.emplace_back(&mFootprints[index], int(own - places.begin()));
  }
  return found;
}

} // namespace tl
