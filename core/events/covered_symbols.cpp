#include "core/events/covered_symbols.h"

#include "core/camera/ground_and_screen.h"
#include "core/events/tilted_views.h"
#include "core/run/parallel.h"

namespace tl {
namespace {

/// A span in view is looked at this many times. More would judge finer, and slower.
constexpr int kSymbolChecksPerSpan = 8;
/// A place that always covers a symbol loses this share of its weight. More would spare more symbols, at the
/// cost of time in view.
constexpr double kSymbolDiscount = 0.05;
/// If nothing moves, all places in view are worth the same, so the least discount decides among them.
constexpr double kSymbolDiscountIfStill = 1e-6;
/// A place that always leaves a viewer in doubt about its symbol loses this share of its weight. That
/// outweighs some seconds more in view, but not a step of priority.
constexpr double kDoubtDiscount = 0.3;
/// Another symbol raises doubt unless it is this many pixels farther from the text than the label's own.
constexpr double kMarginOfDoubt = 2;
/// A symbol within this many pixels of the anchor is the label's own, which all its places touch alike.
constexpr double kReachOfOwnSymbol = 0.5;

/// `symbol` is in pixels from the anchor, and `rotation` is that of the view.
bool coversSymbol(const Footprint &footprint, PlaceIndex place, Rotation rotation, const Box &symbol) {
  if (!footprint.turns())
    return symbol.overlaps(footprint.place(place).box);
  return std::ranges::any_of(footprint.ribbon, [&](const TurnedBox &piece) {
    return piece.turned(rotation).overlaps(TurnedBox::of(symbol));
  });
}

double distanceBetween(const Box &box, Point point) {
  return Point{std::max({box.left - point.x, point.x - box.right(), 0.0}),
               std::max({box.bottom - point.y, point.y - box.top(), 0.0})}
      .length();
}

/// `symbol` is in pixels from the anchor, where the label's own symbol is.
bool raisesDoubt(const Box &place, const Box &symbol) {
  return symbol.overlaps(place) ||
         distanceBetween(place, symbol.centre()) < distanceBetween(place, {}) + kMarginOfDoubt;
}

bool isDrawn(const MapSymbol &symbol, Time time, const View &view) {
  return view.pixelSize >= symbol.minPixelSize && view.pixelSize <= symbol.maxPixelSize &&
         holdsAt(symbol.lifetime, time);
}

/// Finds the places that cover a symbol. It has to be quick, because a label on a map that is zoomed far out
/// can have thousands of symbols within its reach.
class SymbolIndex {
public:
  explicit SymbolIndex(const std::vector<MapSymbol> &symbols)
      : mSymbols(symbols), mIndex(envelopesOf(symbols)) {
    for (const MapSymbol &symbol : symbols) {
      mSummaries.push_back(
          {.position = symbol.anchor.mapPointAt(0), .box = symbol.box, .moves = symbol.anchor.moves()});
      mLargestReach = std::max(mLargestReach, symbol.box.reach());
    }
  }

  /// Adds 1 to the count of each place that covers any symbol at this time. With `countsDoubt`, it is enough
  /// that the symbol could be taken for the label's own.
  void countCoveringPlaces(const Footprint &footprint, Time time, const View &view, bool countsDoubt,
                           std::vector<int> &countOfPlace) const {
    const MapPoint anchor = footprint.anchor.mapPointAt(time);
    // A name on the ground is judged in the flat view, as though the symbols lay on the ground too.
    const bool isUpright = view.tilt > 0 && !footprint.turns();
    const PreparedView prepared = PreparedView::of(view, time);
    const ScreenPoint anchorOnScreen(prepared.toScreen(anchor.plain()));
    std::vector<PlaceIndex> uncounted;
    uncounted.reserve(footprint.places.size());
    for (const PlaceIndex place : footprint.placeIndices())
      uncounted.push_back(place);
    for (const int i : mIndex.find(groundNear(footprint, anchor, view, countsDoubt))) {
      const Summary &summary = mSummaries[i];
      const MapPoint position = summary.moves ? mSymbols[i].anchor.mapPointAt(time) : summary.position;
      const ScreenPoint fromAnchor =
          isUpright ? ScreenPoint(prepared.toScreen(position.plain())) - anchorOnScreen
                    : inPixels((position - anchor).turned(prepared.rotation), view.pixelSize);
      const Box box = movedBy(summary.box, fromAnchor);
      std::erase_if(uncounted, [&](PlaceIndex place) {
        const bool isTooNear = countsDoubt ? raisesDoubt(footprint.place(place).box, box)
                                           : coversSymbol(footprint, place, prepared.rotation, box);
        const bool isCovering =
            isTooNear && fromAnchor.length() > kReachOfOwnSymbol && isDrawn(mSymbols[i], time, view);
        if (isCovering)
          ++countOfPlace[place.index()];
        return isCovering;
      });
      if (uncounted.empty())
        return;
    }
  }

private:
  /// This much of a symbol is enough to rule most out, without fetching their scattered parts from memory.
  struct Summary {
    MapPoint position;
    Box box;
    bool moves = false;
  };

  /// Returns a part of the map that holds the anchor of every symbol which a place may be too near to.
  Envelope groundNear(const Footprint &footprint, MapPoint anchor, const View &view, bool countsDoubt) const {
    double margin = mLargestReach;
    for (const Place &place : countsDoubt ? std::span(footprint.places) : std::span<const Place>())
      margin = std::max(margin, mLargestReach + distanceBetween(place.box, {}) + kMarginOfDoubt);
    const Box onScreen = footprint.hull().grown(margin);
    Envelope ground{.low = anchor.plain(), .high = anchor.plain()};
    if (view.tilt > 0 && !footprint.turns())
      return ground.grown(groundHiddenBy(Box().grown(onScreen.reach()), anchor.plain(), view).reach() *
                          view.pixelSize);
    const Rotation back = Rotation::ofDegrees(-view.rotation);
    for (const double x : {onScreen.left, onScreen.right()}) {
      for (const double y : {onScreen.bottom, onScreen.top()})
        ground.include(anchor.plain() + back.apply({x, y}) * view.pixelSize);
    }
    return ground;
  }

  static std::vector<Envelope> envelopesOf(const std::vector<MapSymbol> &symbols) {
    std::vector<Envelope> envelopes(symbols.size());
    for (std::size_t i = 0; i < symbols.size(); ++i) {
      for (const Fix &fix : symbols[i].anchor.fixes())
        envelopes[i].include(fix.position);
    }
    return envelopes;
  }

  const std::vector<MapSymbol> &mSymbols;
  SpatialIndex mIndex;
  std::vector<Summary> mSummaries;
  double mLargestReach = 0;
};

void discountPresencesOf(const Footprint &footprint, std::span<PlacePresence> presences,
                         const KeyframeTree &tree, const SymbolIndex &index, bool avoidsDoubt,
                         bool cameraIsStill) {
  const double discountOfCovering =
      cameraIsStill && !footprint.anchor.moves() ? kSymbolDiscountIfStill : kSymbolDiscount;
  // The name of a line or an area has no symbol of its own, with which another could be confused. A
  // leader leaves no doubt either.
  const bool countsDoubt = avoidsDoubt && !footprint.isSite && footprint.leaders.empty();
  const double discount = countsDoubt ? kDoubtDiscount : discountOfCovering;
  for (const Span inView : unitedSpansOf(presences)) {
    std::vector<int> countOfPlace(footprint.places.size());
    for (const Time time : evenMomentsIn<kSymbolChecksPerSpan>(inView))
      index.countCoveringPlaces(footprint, time, tree.camera().at(double(time)), countsDoubt, countOfPlace);
    // What no place can avoid is not held against the label. The label of a site has other places elsewhere.
    const int unavoidable = footprint.isSite ? 0 : std::ranges::min(countOfPlace);
    for (PlacePresence &presence : presences) {
      if (inView.contains(presence.span))
        presence.weight *=
            1 - discount * (countOfPlace[presence.place.index()] - unavoidable) / kSymbolChecksPerSpan;
    }
  }
}

} // namespace

void discountCoveredSymbols(const KeyframeTree &tree, FootprintList footprints,
                            const Surroundings &surroundings, std::vector<PlacePresence> &presences,
                            const Control &control) {
  if (surroundings.symbols.empty())
    return;
  const SymbolIndex index(surroundings.symbols);
  const KeyframeTree::Node &film = tree.root();
  const auto [leastTilt, mostTilt] = rangeOf(tree.camera(), film.span, &View::tilt);
  const bool cameraIsStill =
      film.radius == 0 && film.turn == 0 && film.minPixelSize == film.maxPixelSize && leastTilt == mostTilt;
  const std::vector<std::span<PlacePresence>> groups = groupedByFootprint(std::span(presences));
  parallelFor(groups.size(), control, [&](std::size_t group) {
    const Footprint &footprint = footprints[groups[group].front().footprint];
    const bool hasChoice = footprint.places.size() > 1 || footprint.isSite;
    if (hasChoice)
      discountPresencesOf(footprint, groups[group], tree, index, surroundings.avoidsDoubt, cameraIsStill);
  });
}

} // namespace tl
