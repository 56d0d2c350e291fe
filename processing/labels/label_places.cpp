#include "processing/labels/label_places.h"

namespace tl {

std::vector<Place> placesOf(const std::vector<LabelLife> &lives, double padding) {
  std::vector<Place> places;
  for (const LabelLife &life : lives)
    places.push_back({life.storedSpot(-1), life.boxAt(life.storedSpot(-1)).grown(padding)});
  int moved = 0;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    const auto blocks = [&](std::size_t other) {
      return other != i && (other < i || !lives[other].first().isFlexible) &&
             places[other].box.overlaps(places[i].box) &&
             !intersection(lives[other].lifetime(), lives[i].lifetime()).empty();
    };
    const auto blocker = [&] {
      std::size_t other = 0;
      while (other < lives.size() && !blocks(other))
        ++other;
      return other;
    };
    if (!lives[i].first().isFlexible || blocker() == lives.size())
      continue;
    // In turn below and above the others.
    const bool goesBelow = moved++ % 2 == 0;
    Place &place = places[i];
    if (goesBelow)
      place.spot = {Spot::kBelow, place.spot.offset * -1};
    place.box = lives[i].boxAt(place.spot).grown(padding);
    for (std::size_t tries = 0; tries < lives.size() && blocker() < lives.size(); ++tries) {
      const Box &other = places[blocker()].box;
      place.spot = lives[i].raised(place.spot, goesBelow ? other.bottom - place.box.top() - 0.01
                                                         : other.top() - place.box.bottom + 0.01);
      place.box = lives[i].boxAt(place.spot).grown(padding);
    }
  }
  return places;
}

double reachOf(const LabelLife &life) {
  // Making room for the feature's other labels can take it a little farther.
  return life.boxAt(life.storedSpot(-1)).reach() * 1.5 + 50;
}

} // namespace tl
