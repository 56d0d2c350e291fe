#include "core/compat/label.h"

namespace tl {
namespace {

Footprint footprintOf(const Label &label, int firstPlaceNumber) {
  const Site site = label.site ? *label.site : Site();
  Footprint footprint{.anchor = label.anchor,
                      .places = {},
                      .weight = label.weight,
                      .pinned = label.pinned,
                      .lifetime = label.lifetime,
                      .minPixelSize = label.minPixelSize,
                      .maxPixelSize = label.maxPixelSize,
                      .idlesAtEdge = !label.places.empty(),
                      .isSite = label.site != nullptr,
                      .ribbon = site.ribbon,
                      .slant = site.slant,
                      .fence = site.fence,
                      .fenceSlack = site.fenceSlack,
                      .features = site.features};
  if (label.feature >= 0)
    footprint.features.push_back(label.feature);
  const std::span<const Box> boxes = label.boxes();
  for (std::size_t index = 0; index < boxes.size(); ++index) {
    footprint.places.push_back({.box = boxes[index],
                                .number = firstPlaceNumber + int(index),
                                .isMinor = index + label.minorPlaces >= boxes.size()});
  }
  return footprint;
}

} // namespace

Scene sceneOf(const std::vector<Label> &labels) {
  Scene scene;
  std::vector<SceneLabel> namesakes;
  std::size_t receiver = 0; // This namesake gets the footprint of the current item.
  for (const Label &label : labels) {
    const Site::Kinship kinship = label.site ? label.site->kinship : Site::Kinship::None;
    if (kinship == Site::Kinship::None) {
      scene.addName(std::move(namesakes));
      namesakes.clear();
    }
    if (kinship != Site::Kinship::SameLabel || namesakes.empty())
      receiver = namesakes.size();
    // An item that only adds places to an earlier label still gets a label of its own, which stays empty.
    // That keeps the numbers of the labels equal to the indices of the items.
    namesakes.push_back({.footprints = {}, .repeat = label.site ? label.site->repeat : Length()});
    std::vector<Footprint> &footprints = namesakes[receiver].footprints;
    const int firstPlaceNumber = footprints.empty() ? 0 : footprints.back().places.back().number + 1;
    footprints.push_back(footprintOf(label, firstPlaceNumber));
  }
  scene.addName(std::move(namesakes));
  return scene;
}

} // namespace tl
