#include "core/events/pin_places.h"

#include <map>

namespace tl {
namespace {

// The score of a place is the number of milliseconds in which it earns, with these two corrections.
/// Each millisecond in view adds this much, even if it is idle. That breaks ties.
constexpr double kScoreForBeingInView = 1e-3;
/// Each millisecond in which the place covers an obstacle or another pin costs this much.
constexpr double kPenaltyForCovering = 4;
/// A pin keeps the places whose scores are behind the best by at most this share of its best time in view.
constexpr double kToleratedShortfall = 0.05;

/// One place of one pin. Footprints that take over from each other must choose alike, so the first of them
/// stands for all, and the place goes by its number.
struct PinPlace {
  FootprintId pin;
  int number = 0;
};

class PinPlaceChooser {
public:
  PinPlaceChooser(const Scene &scene, FootprintList offered) : mScene(scene), mOffered(offered) {}

  void addPresences(const std::vector<PlacePresence> &presences) {
    for (const PlacePresence &presence : presences) {
      const PinPlace place = pinPlaceOf(presence.footprint, presence.place);
      double &score = mPins[place.pin].scoreOfPlace[place.number];
      score += double(presence.span.length()) * kScoreForBeingInView;
      for (const Span earning : complement(presence.idle, presence.span))
        score += double(earning.length());
    }
    for (auto &[id, pin] : mPins)
      pin.tolerance = kToleratedShortfall * pin.bestScore();
  }

  void addObstruction(const PlaceObstruction &obstruction) {
    penalize(pinPlaceOf(obstruction.footprint, obstruction.place), obstruction.span);
  }

  /// Both sides of the conflict must be pins whose presences were added.
  void addConflict(const PlaceConflict &conflict) {
    const PinPlace one = pinPlaceOf(conflict.footprint, conflict.place);
    const PinPlace other = pinPlaceOf(conflict.otherFootprint, conflict.otherPlace);
    mPins.at(one.pin).conflicts.push_back({.ownPlace = one.number, .other = other, .span = conflict.span});
    mPins.at(other.pin).conflicts.push_back({.ownPlace = other.number, .other = one, .span = conflict.span});
  }

  /// The pins choose greedily, and those with the fewest places go first.
  void choose() {
    std::vector<Pin *> order;
    order.reserve(mPins.size());
    for (auto &[id, pin] : mPins)
      order.push_back(&pin);
    std::ranges::stable_sort(order, {}, [](const Pin *pin) { return pin->scoreOfPlace.size(); });
    for (Pin *pin : order) {
      const double enough = pin->bestScore() - pin->tolerance;
      std::erase_if(pin->scoreOfPlace, [&](const auto &place) { return place.second < enough; });
      if (!pin->conflicts.empty())
        keepOnly(*pin, placeLeastInTheWay(*pin));
    }
  }

  bool isKept(const PlacePresence &presence) const {
    return isOpen(pinPlaceOf(presence.footprint, presence.place));
  }

private:
  struct ConflictWithPin {
    int ownPlace = 0;
    PinPlace other;
    Span span;
  };

  struct Pin {
    std::map<int, double> scoreOfPlace; ///< It holds the places that are still open, by their numbers.
    double tolerance = 0;
    std::vector<ConflictWithPin> conflicts;

    double bestScore() const {
      double best = -HUGE_VAL;
      for (const auto &[number, score] : scoreOfPlace)
        best = std::max(best, score);
      return best;
    }
  };

  PinPlace pinPlaceOf(FootprintId footprint, PlaceIndex place) const {
    return {.pin = mScene.firstSharing(footprint), .number = mOffered[footprint].place(place).number};
  }

  bool isOpen(PinPlace place) const {
    const auto found = mPins.find(place.pin);
    return found != mPins.end() && found->second.scoreOfPlace.contains(place.number);
  }

  void penalize(PinPlace place, Span covering) {
    if (isOpen(place))
      mPins[place.pin].scoreOfPlace[place.number] -= kPenaltyForCovering * double(covering.length());
  }

  /// Returns the number of the open place that overlaps the open places of other pins for the shortest time.
  int placeLeastInTheWay(const Pin &pin) const {
    std::map<int, Time> timeInTheWay;
    for (const ConflictWithPin &conflict : pin.conflicts) {
      if (isOpen(conflict.other))
        timeInTheWay[conflict.ownPlace] += conflict.span.length();
    }
    const auto timeOf = [&](const auto &place) { return timeInTheWay[place.first]; };
    return std::ranges::min_element(pin.scoreOfPlace, {}, timeOf)->first;
  }

  /// The places of other pins that the chosen one overlaps become less attractive for those.
  void keepOnly(Pin &pin, int chosen) {
    std::erase_if(pin.scoreOfPlace, [&](const auto &place) { return place.first != chosen; });
    for (const ConflictWithPin &conflict : pin.conflicts) {
      if (conflict.ownPlace == chosen)
        penalize(conflict.other, conflict.span);
    }
  }

  const Scene &mScene;
  FootprintList mOffered;
  std::map<FootprintId, Pin> mPins;
};

} // namespace

void keepBestPlacesOfPins(const Scene &scene, FootprintList offered, std::vector<PlacePresence> &presences,
                          const std::vector<PlaceObstruction> &obstructions,
                          const ConflictsAmong &conflictsAmong) {
  const auto isPinned = [&](const PlacePresence &presence) {
    return scene.footprint(presence.footprint).pinned;
  };
  std::vector<PlacePresence> ofPins;
  std::ranges::copy_if(presences, std::back_inserter(ofPins), isPinned);
  const auto isAtFirstPlace = [](const PlacePresence &presence) { return presence.place == PlaceIndex(0); };
  if (std::ranges::all_of(ofPins, isAtFirstPlace))
    return;

  PinPlaceChooser chooser(scene, offered);
  chooser.addPresences(ofPins);
  for (const PlaceObstruction &obstruction : obstructions)
    chooser.addObstruction(obstruction);
  for (const PlaceConflict &conflict : conflictsAmong(ofPins))
    chooser.addConflict(conflict);
  chooser.choose();
  std::erase_if(presences, [&](const PlacePresence &presence) {
    return isPinned(presence) && !chooser.isKept(presence);
  });
}

} // namespace tl
