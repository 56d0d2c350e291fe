#include "core/scene/scene.h"

#include <map>

namespace tl {

void Scene::addName(std::vector<SceneLabel> namesakes) {
  int footprintCount = 0;
  for (const SceneLabel &label : namesakes)
    footprintCount += int(label.footprints.size());
  const SceneIdRange<FootprintId> ofName{.first = nextFootprintId(),
                                         .limit = FootprintId(nextFootprintId().index() + footprintCount)};
  // A street goes by the number of its first label.
  const int street = namesakes.size() > 1 ? labelCount() : -1;
  for (SceneLabel &label : namesakes) {
    const SceneIdRange<FootprintId> own = addFootprints(std::move(label.footprints), LabelId(labelCount()));
    mLabels.push_back({.footprints = own,
                       .footprintsOfName = ofName,
                       .repeat = label.repeat,
                       .street = label.pausesForNamesakes ? street : -1});
  }
}

void Scene::addLabel(SceneLabel label) {
  std::vector<SceneLabel> alone;
  alone.push_back(std::move(label));
  addName(std::move(alone));
}

SceneIdRange<FootprintId> Scene::addFootprints(std::vector<Footprint> footprints, LabelId label) {
  const FootprintId first = nextFootprintId();
  std::map<int, FootprintId> lastWithPlaceNumber;
  for (Footprint &footprint : footprints) {
    const FootprintId id = nextFootprintId();
    mFirstSharing.push_back(id);
    // Most labels have one footprint, which has nothing to share its places with.
    if (footprints.size() > 1) {
      for (const Place &place : footprint.places) {
        if (const auto earlier = lastWithPlaceNumber.find(place.number); earlier != lastWithPlaceNumber.end())
          mFirstSharing.back() = std::min(mFirstSharing.back(), firstSharing(earlier->second));
        lastWithPlaceNumber[place.number] = id;
      }
    }
    mLabelOf.push_back(label);
    mFootprints.push_back(std::move(footprint));
  }
  return {.first = first, .limit = nextFootprintId()};
}

std::vector<std::pair<const Footprint *, int>> Scene::footprintsAt(int label, int place) const {
  std::vector<std::pair<const Footprint *, int>> found;
  for (const FootprintId id : footprintsOf(LabelId(label))) {
    const std::vector<Place> &places = footprint(id).places;
    const auto match = std::ranges::find(places, place, &Place::number);
    if (match != places.end())
      found.emplace_back(&footprint(id), int(match - places.begin()));
  }
  return found;
}

} // namespace tl
