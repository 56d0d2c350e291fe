#include "core/events/label.h"

#include <utility>

namespace tl {
namespace {

Footprint footprintOf(const Label &label, int firstPlace) {
  const Site site = label.site ? *label.site : Site();
  Footprint footprint{label.anchor,
                      {},
                      label.weight,
                      label.pinned,
                      label.lifetime,
                      label.minPixelSize,
                      label.maxPixelSize,
                      !label.places.empty(),
                      label.site != nullptr,
                      site.ribbon,
                      site.slant,
                      site.fence,
                      site.fenceSlack,
                      site.features};
  if (label.feature >= 0)
    footprint.features.push_back(label.feature);
  for (const Box &box : label.boxes()) {
    const std::size_t index = footprint.places.size();
    footprint.places.push_back(
        {box, firstPlace + int(index), index + label.minorPlaces >= label.boxes().size()});
  }
  return footprint;
}

} // namespace

Scene sceneOf(const std::vector<Label> &labels) {
  Scene scene;
  std::vector<SceneLabel> name;
  std::size_t open = 0;
  for (const Label &label : labels) {
    const Site::Kinship kinship = label.site ? label.site->kinship : Site::Kinship::None;
    if (kinship == Site::Kinship::None)
      scene.addName(std::exchange(name, {}));
    open = kinship == Site::Kinship::SameLabel && !name.empty() ? open : name.size();
    name.push_back({{}, label.site ? label.site->repeat : Length()});
    std::vector<Footprint> &own = name[open].footprints;
    own.push_back(footprintOf(label, own.empty() ? 0 : own.back().places.back().number + 1));
  }
  scene.addName(std::move(name));
  return scene;
}

} // namespace tl
