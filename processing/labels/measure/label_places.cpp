#include "processing/labels/measure/label_places.h"

namespace tl {

namespace {

/// Gives each label of a feature one place. A label whose settings leave a choice moves off the others.
std::vector<SpotAndBox> onePlaceEach(const std::vector<LabelLife> &lives, double padding) {
  std::vector<SpotAndBox> places;
  places.reserve(lives.size());
  for (const LabelLife &life : lives) {
    const Spot spot = life.storedSpot(LabelLife::kOnlyPlace);
    places.push_back({.spot = spot, .box = life.roomAt(spot, padding)});
  }
  // Stacked labels keep this many pixels apart, so that rounding cannot make them overlap.
  constexpr double kGap = 0.01;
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
    // The labels that have to move go below and above the others in turn.
    const bool goesBelow = moved % 2 == 0;
    ++moved;
    SpotAndBox &place = places[i];
    if (goesBelow)
      place.spot = {Spot::kBelow, place.spot.offset * -1};
    place.box = lives[i].roomAt(place.spot, padding);
    for (std::size_t tries = 0; tries < lives.size() && blocker() < lives.size(); ++tries) {
      const Box &other = places[blocker()].box;
      place.spot = lives[i].raised(place.spot, goesBelow ? other.bottom - place.box.top() - kGap
                                                         : other.top() - place.box.bottom + kGap);
      place.box = lives[i].roomAt(place.spot, padding);
    }
  }
  return places;
}

/// Returns whether a spot lies straight or diagonally from its anchor.
bool isCompassPoint(Spot spot) {
  const Point side = spot.toCentre({2, 2});
  return std::abs(cross(side, spot.offset)) < 0.01;
}

/// Returns all places of a label. In a ring of places the 8 main ones come first. Those between them would
/// cause four times as many overlaps, so they are marked as minor.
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
    const Spot stored = life.storedSpot(index);
    places.push_back({.spot = stored, .box = life.roomAt(stored, padding), .isMinor = isMinor});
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

RoomParts partsOf(const LabelLife &life, const std::vector<SpotAndBox> &places, double padding) {
  RoomParts parts;
  parts.texts.reserve(places.size());
  for (const SpotAndBox &place : places)
    parts.texts.push_back(life.boxAt(place.spot).grown(padding));
  if (const std::optional<SymbolInk> symbol = life.largestSymbol())
    parts.symbol = symbol->bounds;
  return parts;
}

void stepBackFrom(const Box &marker, const LabelLife &life, double padding, std::vector<SpotAndBox> &places) {
  for (SpotAndBox &place : places) {
    place.spot = steppedOff(marker, life.boxAt(place.spot), place.spot);
    place.box = life.roomAt(place.spot, padding);
  }
}

std::array<Spot, 4> spotsBeside(double pixels) {
  const auto toward = [&](Point side) {
    // QGIS numbers the quadrants row by row, from the top left.
    return Spot{.quadrant = int(3 * (1 - side.y) + 1 + side.x), .offset = side * pixels};
  };
  return {toward({1, 0}), toward({-1, 0}), toward({0, 1}), toward({0, -1})};
}

double reachOf(const LabelLife &life) {
  // At a corner, or when it makes room for the feature's other labels, a label reaches farther than at its
  // one place.
  constexpr double kSparePixels = 50;
  return life.roomAt(life.storedSpot(LabelLife::kOnlyPlace), 0).reach() * 2 + kSparePixels;
}

} // namespace tl
