#include "core/events/place_preferences.h"

#include "core/run/parallel.h"

#include <map>
#include <numeric>

namespace tl {
namespace {

constexpr int kInstants = 8;       ///< More judge finer, and slower.
constexpr double kDiscount = 0.05; ///< More spares symbols, at the cost of time in view.
/// In a still view, places that are in view are worth the same, and any discount decides.
constexpr double kDiscountInStillView = 1e-6;

/// The presences of each label, which must be in the order of their labels.
std::vector<std::span<Presence>> byLabel(std::vector<Presence> &presences) {
  std::vector<std::span<Presence>> groups;
  for (auto first = presences.begin(); first != presences.end();
       first += std::ptrdiff_t(groups.back().size()))
    groups.emplace_back(
        first, std::find_if(first, presences.end(), [&](auto &next) { return next.label != first->label; }));
  return groups;
}

bool covers(const Footprint &footprint, std::size_t place, Rotation rotation, const Box &symbol) {
  return footprint.turns()
             ? std::ranges::any_of(footprint.ribbon,
                                   [&](const TurnedBox &piece) {
                                     return piece.turned(rotation).overlaps(TurnedBox::of(symbol));
                                   })
             : symbol.overlaps(footprint.places[place].box);
}

/// Finds the places that cover a symbol. Far out in a dive, a label has thousands within its reach.
class SymbolIndex {
public:
  explicit SymbolIndex(const std::vector<Label> &symbols) : mSymbols(symbols), mIndex(groundsOf(symbols)) {
    for (const Label &symbol : symbols) {
      mOutlines.push_back({symbol.anchor.at(0), symbol.box, symbol.anchor.moves()});
      mReach = std::max(mReach, symbol.box.reach());
    }
  }

  /// Adds 1 to the count of each place that covers a symbol at this time.
  void count(const Footprint &footprint, Time time, const View &view, std::vector<int> &counts) const {
    const Point anchor = footprint.anchor.at(time);
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    std::vector<std::size_t> clear(counts.size());
    std::iota(clear.begin(), clear.end(), 0);
    for (const int i :
         mIndex.find(Envelope{anchor, anchor}.grown((footprint.hull().reach() + mReach) * view.pixelSize))) {
      const Outline &outline = mOutlines[i];
      const Point position = outline.moves ? mSymbols[i].anchor.at(time) : outline.position;
      const Point at = rotation.apply(position - anchor) * (1 / view.pixelSize);
      const Box box = outline.box.moved(at);
      std::erase_if(clear, [&](std::size_t place) {
        // Every place touches the label's own symbol alike.
        const bool isCovering =
            covers(footprint, place, rotation, box) && at.length() > 0.5 && isDrawn(mSymbols[i], time, view);
        counts[place] += isCovering ? 1 : 0;
        return isCovering;
      });
      if (clear.empty())
        return;
    }
  }

private:
  /// Enough to pass over most symbols, without fetching their scattered parts from memory.
  struct Outline {
    Point position;
    Box box;
    bool moves = false;
  };

  static std::vector<Envelope> groundsOf(const std::vector<Label> &symbols) {
    std::vector<Envelope> grounds(symbols.size());
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      for (const Fix &fix : symbols[i].anchor.fixes())
        grounds[i].include(fix.position);
    }
    return grounds;
  }

  static bool isDrawn(const Label &symbol, Time time, const View &view) {
    return view.pixelSize >= symbol.minPixelSize && view.pixelSize <= symbol.maxPixelSize &&
           holdsAt(symbol.lifetime, time);
  }

  const std::vector<Label> &mSymbols;
  SpatialIndex mIndex;
  std::vector<Outline> mOutlines;
  double mReach = 0;
};

double bestOf(const std::map<int, double> &merits) {
  return std::ranges::max_element(merits, {}, [](auto &merit) { return merit.second; })->second;
}

} // namespace

void discountCoveredSymbols(const KeyframeTree &tree, const std::vector<Footprint> &footprints,
                            const std::vector<Label> &symbols, std::vector<Presence> &presences,
                            const Control &control) {
  if (symbols.empty())
    return;
  const KeyframeTree::Node &whole = tree.node(0);
  const bool isStill = whole.radius == 0 && whole.turn == 0 && whole.minPixelSize == whole.maxPixelSize;
  const SymbolIndex index(symbols);
  const std::vector<std::span<Presence>> groups = byLabel(presences);
  parallelFor(groups.size(), control, [&](std::size_t group) {
    const Footprint &footprint = footprints[groups[group].front().label];
    if (footprint.places.size() == 1 && !footprint.isSite)
      return;
    std::vector<int> covered(footprint.places.size());
    const std::vector<Presence> stays = staysOf({groups[group].begin(), groups[group].end()});
    for (const Presence &stay : stays) {
      std::ranges::fill(covered, 0);
      for (int instant = 0; instant < kInstants; ++instant) {
        const Time time = stay.span.start + stay.span.length() * (2 * instant + 1) / (Time(2) * kInstants);
        index.count(footprint, time, tree.camera().at(double(time)), covered);
      }
      // The label of a site has other places elsewhere.
      const int least = footprint.isSite ? 0 : std::ranges::min(covered);
      for (Presence &presence : groups[group]) {
        if (stay.span.contains(presence.span))
          presence.weight *= 1 - (isStill && !footprint.anchor.moves() ? kDiscountInStillView : kDiscount) *
                                     (covered[presence.place] - least) / kInstants;
      }
    }
  });
}

void narrowPins(
    const Scene &scene, std::vector<Presence> &presences, const std::vector<LabelObstruction> &obstructions,
    const std::function<std::vector<LabelConflict>(const std::vector<Presence> &)> &conflictsAmong) {
  std::vector<Presence> pins;
  std::ranges::copy_if(presences, std::back_inserter(pins), &Presence::pinned);
  if (std::ranges::none_of(pins, &Presence::place))
    return;
  // Footprints that take over from each other must choose alike.
  const auto keyOf = [&](int footprint, int place) {
    return std::pair(scene.firstSharing(footprint), scene.footprints()[footprint].places[place].number);
  };
  // The time in which a pin at a place is seen and covers nothing.
  std::map<int, std::map<int, double>> merit;
  for (const Presence &pin : pins) {
    const auto [footprint, place] = keyOf(pin.label, pin.place);
    merit[footprint][place] += double(pin.span.length()) * 1e-3;
    for (const Span earning : complement(pin.idle, pin.span))
      merit[footprint][place] += double(earning.length());
  }
  std::map<int, double> tolerance;
  for (const auto &[footprint, places] : merit)
    tolerance[footprint] = 0.05 * bestOf(places);
  const auto charge = [&](int footprint, int place, Span span) {
    if (merit.contains(footprint) && merit[footprint].contains(place))
      merit[footprint][place] -= 4 * double(span.length());
  };
  for (const LabelObstruction &obstruction : obstructions) {
    const auto [footprint, place] = keyOf(obstruction.label, obstruction.place);
    charge(footprint, place, obstruction.span);
  }
  std::map<int, std::vector<LabelConflict>> conflictsOf;
  for (LabelConflict conflict : conflictsAmong(pins)) {
    std::tie(conflict.labelA, conflict.placeA) = keyOf(conflict.labelA, conflict.placeA);
    std::tie(conflict.labelB, conflict.placeB) = keyOf(conflict.labelB, conflict.placeB);
    conflictsOf[conflict.labelA].push_back(conflict);
    conflictsOf[conflict.labelB].push_back(
        {conflict.labelB, conflict.labelA, conflict.span, conflict.placeB, conflict.placeA});
  }
  // Those that have no choice go first. A pin that can stay out of everyone's way does.
  std::vector<int> order;
  order.reserve(merit.size());
  for (const auto &[footprint, places] : merit)
    order.push_back(footprint);
  std::ranges::stable_sort(order, {}, [&](int footprint) { return merit[footprint].size(); });
  for (const int footprint : order) {
    std::map<int, double> &places = merit[footprint];
    const double enough = bestOf(places) - tolerance[footprint];
    std::erase_if(places, [&](auto &place) { return place.second < enough; });
    if (!conflictsOf.contains(footprint))
      continue;
    std::map<int, Time> inTheWay;
    for (const LabelConflict &conflict : conflictsOf[footprint])
      inTheWay[conflict.placeA] +=
          merit[conflict.labelB].contains(conflict.placeB) ? conflict.span.length() : 0;
    const int chosen =
        std::ranges::min_element(places, {}, [&](auto &place) { return inTheWay[place.first]; })->first;
    std::erase_if(places, [&](auto &place) { return place.first != chosen; });
    for (const LabelConflict &conflict : conflictsOf[footprint]) {
      if (conflict.placeA == chosen)
        charge(conflict.labelB, conflict.placeB, conflict.span);
    }
  }
  std::erase_if(presences, [&](const Presence &presence) {
    const auto [footprint, place] = keyOf(presence.label, presence.place);
    return presence.pinned && !merit[footprint].contains(place);
  });
}

} // namespace tl
