#include "core/events/thinning.h"

#include "core/run/parallel.h"

#include <bit>

namespace tl {
namespace {

constexpr int kScreens = kHopelessDepth / kDepthOfScreen;
constexpr double kInstantsPerStay = 8;     ///< More miss fewer chances of a label, and take longer.
constexpr double kMostInstants = 2000;     ///< Bounds the time for a long film.
constexpr double kCellsPerLabelHeight = 5; ///< More pack truer, and slower.
constexpr double kMostCellsAcross = 600;   ///< Bounds the time for tiny labels.

/// A grid over the view and its surroundings. Each cell has a bit for each screen on which it is taken.
class Pile {
public:
  Pile(const Box &view, double cellSize)
      : mArea(view.grown(std::min(view.width, view.height) / 4)),
        mCellSize(std::max(cellSize, std::max(mArea.width, mArea.height) / kMostCellsAcross)),
        mColumns(int(mArea.width / mCellSize) + 1), mRows(int(mArea.height / mCellSize) + 1),
        mTaken(std::size_t(mColumns) * mRows) {}

  /// Returns the screen.
  int lay(std::span<const Place> places, Point anchor) {
    int depth = kScreens;
    Box best;
    for (const auto &[box, number, isMinor] : places) {
      std::uint64_t taken = 0;
      forEachCell(box.moved(anchor), [&](std::uint64_t cell) { taken |= cell; });
      if (std::countr_one(taken) < depth) {
        depth = std::countr_one(taken);
        best = box.moved(anchor);
      }
    }
    if (depth < kScreens)
      forEachCell(best, [&](std::uint64_t &cell) { cell |= std::uint64_t(1) << unsigned(depth); });
    return depth;
  }

private:
  void forEachCell(const Box &box, const auto &visit) {
    const auto range = [&](double low, double high, int count) {
      // A box smaller than a cell takes one.
      const double first = std::round(low / mCellSize);
      const double last = std::max(first + 1, std::round(high / mCellSize));
      return std::pair(int(std::clamp<double>(first, 0, count)), int(std::clamp<double>(last, 0, count)));
    };
    const auto [left, right] = range(box.left - mArea.left, box.right() - mArea.left, mColumns);
    const auto [bottom, top] = range(box.bottom - mArea.bottom, box.top() - mArea.bottom, mRows);
    for (int row = bottom; row < top; ++row) {
      for (int column = left; column < right; ++column)
        visit(mTaken[std::size_t(row) * mColumns + column]);
    }
  }

  Box mArea;
  double mCellSize;
  int mColumns;
  int mRows;
  std::vector<std::uint64_t> mTaken;
};

Box levelBoxOf(const Footprint &footprint) {
  if (!footprint.turns())
    return footprint.places.front().box;
  const Point along = footprint.ribbon.front().along;
  return boundsOf(footprint.ribbon, {along.x, along.y});
}

} // namespace

std::vector<int> depthsOf(const KeyframeTree &tree, const std::vector<Footprint> &footprints,
                          const std::vector<Presence> &stays, const Control &control) {
  std::vector<int> depths(footprints.size(), kHopelessDepth);
  if (stays.empty())
    return depths;
  double meanStay = 0;
  Point meanSize;
  Span period;
  for (const Presence &stay : stays) {
    const Box box = levelBoxOf(footprints[stay.label]);
    meanStay += double(stay.span.length()) / double(stays.size());
    meanSize = meanSize + Point{box.width, box.height} * (1 / double(stays.size()));
    period = period.hull(stay.span);
  }
  // A label is the better the more weight it brings for the room that it takes from others.
  std::vector<std::pair<bool, double>> merits;
  merits.reserve(footprints.size());
  for (const Footprint &footprint : footprints) {
    const Box box = levelBoxOf(footprint);
    merits.emplace_back(footprint.pinned,
                        footprint.weight / (box.width + meanSize.x / 2) / (box.height + meanSize.y / 2));
  }
  std::vector<const Presence *> bestFirst;
  bestFirst.reserve(stays.size());
  for (const Presence &stay : stays)
    bestFirst.push_back(&stay);
  std::ranges::stable_sort(bestFirst, std::greater(),
                           [&](const Presence *stay) { return merits[stay->label]; });

  const int count =
      int(std::clamp(kInstantsPerStay * double(period.length()) / meanStay, 1.0, kMostInstants));
  const double step = double(period.length()) / count;
  const auto inView = Grouped<int>::collect(count, [&](auto emit) {
    for (const Presence *stay : bestFirst) {
      // A stay between two instants joins the next.
      const int first = std::min(count - 1, int(std::lround(double(stay->span.start - period.start) / step)));
      const int last = int(std::lround(double(stay->span.end - period.start) / step));
      for (int instant = first; instant < std::max(first + 1, last); ++instant)
        emit(instant, stay->label);
    }
  });
  std::vector<int> found(inView.items().size());
  parallelFor(count, control, [&](std::size_t instant) {
    const Time time = period.start + Time((double(instant) + 0.5) * step);
    const View view = tree.camera().at(double(time));
    Pile pile(tree.camera().frame(), meanSize.y / kCellsPerLabelHeight);
    for (int i = inView.first(int(instant)); i < inView.first(int(instant) + 1); ++i) {
      const Footprint &footprint = footprints[inView.items()[i]];
      const Place turned{footprint.turns() ? boundsOf(footprint.ribbon, Rotation::ofDegrees(view.rotation))
                                           : Box()};
      found[i] = pile.lay(footprint.turns() ? std::span(&turned, 1) : std::span(footprint.places),
                          view.toScreen(footprint.anchor.at(time)));
    }
  });
  struct Tally {
    int top = kScreens;
    double chance = 0;
    int instants = 0;
  };
  std::vector<Tally> tallies(footprints.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    Tally &tally = tallies[inView.items()[i]];
    tally = {std::min(tally.top, found[i]), tally.chance + std::exp2(-found[i]), tally.instants + 1};
  }
  for (std::size_t footprint = 0; footprint < footprints.size(); ++footprint) {
    const auto [top, chance, instants] = tallies[footprint];
    // Among labels with the same topmost screen, those are higher that are seldom far below it.
    const double share = top < kScreens ? chance / instants * std::exp2(top) : 1;
    depths[footprint] =
        footprints[footprint].pinned || top == 0
            ? 0
            : top * kDepthOfScreen + std::min(kDepthOfScreen - 1, int((1 - share) * kDepthOfScreen));
  }
  return depths;
}

} // namespace tl
