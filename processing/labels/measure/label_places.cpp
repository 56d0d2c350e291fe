#include "processing/labels/measure/label_places.h"

namespace tl {

namespace {

std::vector<SpotAndBox> onePlaceEach(const std::vector<LabelLife> &lives, double padding) {
  std::vector<SpotAndBox> places;
  places.reserve(lives.size());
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
    SpotAndBox &place = places[i];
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

/// Whether a spot lies straight or diagonally from its anchor.
bool isCompassPoint(Spot spot) {
  const Point side = spot.toCentre({2, 2});
  return std::abs(cross(side, spot.offset)) < 0.01;
}

/// Of a ring, the 8 main places come first. Those between them cost four times the overlaps, and are minor.
std::vector<SpotAndBox> allPlacesOf(const LabelLife &life, double padding) {
  constexpr std::size_t kRing = 16;
  const Measurement &first = life.first();
  std::vector<SpotAndBox> places;
  std::vector<int> quadrants;
  for (int index = 0; index < int(first.spots.size()); ++index) {
    const Spot spot = first.spots[index];
    const bool isMinor = first.spots.size() >= kRing &&
                         (!isCompassPoint(spot) || std::ranges::count(quadrants, spot.quadrant) > 0);
    if (!isMinor)
      quadrants.push_back(spot.quadrant);
    places.push_back({life.storedSpot(index), life.boxAt(life.storedSpot(index)).grown(padding), isMinor});
  }
  std::ranges::stable_sort(places, {}, &SpotAndBox::isMinor);
  places.resize(std::min(places.size(), kRing));
  places.front().isMinor = false;
  return places;
}

} // namespace

std::vector<std::vector<SpotAndBox>> placesOf(const std::vector<LabelLife> &lives, double padding,
                                              bool withPlaces) {
  const std::vector<SpotAndBox> single = onePlaceEach(lives, padding);
  std::vector<std::vector<SpotAndBox>> places;
  for (std::size_t i = 0; i < lives.size(); ++i)
    places.push_back(withPlaces && lives[i].first().spots.size() > 1 ? allPlacesOf(lives[i], padding)
                                                                     : std::vector{single[i]});
  return places;
}

double reachOf(const LabelLife &life) {
  // At a corner, or making room for the feature's other labels, it reaches farther than at its one place.
  return life.boxAt(life.storedSpot(-1)).reach() * 2 + 50;
}

} // namespace tl
