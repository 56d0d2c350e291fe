#include "core/events/thinning.h"

#include "core/run/parallel.h"

#include <bit>
#include <map>
#include <utility>

namespace tl {
namespace {

constexpr int kScreens = kHopelessDepth / kDepthOfScreen;
constexpr double kInstantsPerStay = 8;     ///< More miss fewer chances of a label, and take longer.
constexpr double kMostInstants = 2000;     ///< Bounds the time for a long film.
constexpr double kCellsPerLabelHeight = 5; ///< More pack truer, and slower.
constexpr double kMostCellsAcross = 600;   ///< Bounds the time for tiny labels.

constexpr double kBandFactor = 2; ///< Narrower bands leave out more, and cut more presences.

/// A grid over the view and its surroundings. Each cell has a bit for each screen on which it is taken.
class Pile {
public:
  Pile(const Box &view, double cellSize)
      : mArea(view.grown(std::min(view.width, view.height) / 4)),
        mCellSize(std::max(cellSize, std::max(mArea.width, mArea.height) / kMostCellsAcross)),
        mColumns(int(mArea.width / mCellSize) + 1), mRows(int(mArea.height / mCellSize) + 1),
        mTaken(std::size_t(mColumns) * mRows) {}

  /// Returns the screen.
  int lay(std::span<const Box> places) {
    int depth = kScreens;
    Box best;
    for (const Box &box : places) {
      const std::uint64_t better =
          depth == kScreens ? ~std::uint64_t(0) : (std::uint64_t(1) << unsigned(depth)) - 1;
      std::uint64_t taken = 0;
      forEachCell(box, [&](std::uint64_t cell) { return ((taken |= cell) & better) != better; });
      if (std::countr_one(taken) < depth) {
        depth = std::countr_one(taken);
        best = box;
      }
    }
    if (depth < kScreens)
      forEachCell(best,
                  [&](std::uint64_t &cell) { return (cell |= std::uint64_t(1) << unsigned(depth)) != 0; });
    return depth;
  }

private:
  /// Until `visit` returns false.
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
      for (int column = left; column < right; ++column) {
        if (!visit(mTaken[std::size_t(row) * mColumns + column]))
          return;
      }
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

/// The stays of one label in one band.
struct Contender {
  std::vector<int> stays;
  Span span;
  std::pair<bool, double> merit;
  int top = kScreens;
  double chance = 0;
  int instants = 0;

  int depth() const {
    // Among labels with the same topmost screen, those are higher that are seldom far below it.
    const double share = top < kScreens ? chance / instants * std::exp2(top) : 1;
    return merit.first || top == 0
               ? 0
               : top * kDepthOfScreen + std::min(kDepthOfScreen - 1, int((1 - share) * kDepthOfScreen));
  }
};

std::vector<DeepStay> cutIntoBands(const std::vector<Presence> &stays, const Camera &camera) {
  const std::vector<Time> changes = bandChangesOf(camera);
  std::vector<DeepStay> parts;
  for (const Presence &stay : stays) {
    auto change = std::ranges::upper_bound(changes, stay.span.start);
    for (Time start = stay.span.start; start < stay.span.end; start = parts.back().span.end) {
      const int band = int(change - changes.begin());
      parts.push_back({stay.label,
                       {start, change == changes.end() ? stay.span.end : std::min(stay.span.end, *change++)},
                       band});
    }
  }
  return parts;
}

/// The best first. A label is the better the more weight it brings for the room that it takes from others.
std::vector<Contender> contendersOf(const std::vector<DeepStay> &parts, const Scene &scene, Point meanSize) {
  std::vector<Contender> all;
  std::map<int, std::size_t> ofBand;
  for (int index = 0, label = -1; index < int(parts.size()); ++index) {
    const DeepStay &part = parts[index];
    if (std::exchange(label, scene.labelOf(part.footprint)) != scene.labelOf(part.footprint))
      ofBand.clear();
    if (ofBand.emplace(part.band, all.size()).second)
      all.emplace_back();
    Contender &contender = all[ofBand[part.band]];
    const Footprint &footprint = scene.footprints()[part.footprint];
    const Box box = levelBoxOf(footprint);
    contender.stays.push_back(index);
    contender.span = contender.span.hull(part.span);
    contender.merit =
        std::max(contender.merit, {footprint.pinned, footprint.weight / (box.width + meanSize.x / 2) /
                                                         (box.height + meanSize.y / 2)});
  }
  std::ranges::stable_sort(all, std::greater(), &Contender::merit);
  return all;
}

void addBoxesOf(const Footprint &footprint, Time time, const View &view, Rotation rotation,
                std::vector<Box> &boxes) {
  const Point anchor = rotation.apply(footprint.anchor.at(time) - view.centre) * (1 / view.pixelSize);
  for (const Place &place : footprint.places) {
    if (!place.isMinor)
      boxes.push_back((footprint.turns() ? boundsOf(footprint.ribbon, rotation) : place.box).moved(anchor));
  }
}

} // namespace

std::vector<Time> bandChangesOf(const Camera &camera) {
  std::vector<Time> changes;
  const std::vector<Keyframe> &keyframes = camera.keyframes();
  double size = keyframes.front().view.pixelSize;
  for (std::size_t i = 1; i < keyframes.size(); ++i) {
    const double from = keyframes[i - 1].view.pixelSize;
    const double to = keyframes[i].view.pixelSize;
    while (to > size * kBandFactor || to < size / kBandFactor) {
      size *= to > size ? kBandFactor : 1 / kBandFactor;
      const auto time =
          Time(mix(double(keyframes[i - 1].time), double(keyframes[i].time), (size - from) / (to - from)));
      if (changes.empty() || time > changes.back())
        changes.push_back(time);
    }
  }
  return changes;
}

std::vector<DeepStay> depthsOf(const KeyframeTree &tree, const Scene &scene,
                               const std::vector<Presence> &stays, const Control &control) {
  std::vector<DeepStay> parts = cutIntoBands(stays, tree.camera());
  if (parts.empty())
    return parts;
  double meanStay = 0;
  Point meanSize;
  Span period;
  for (const DeepStay &part : parts) {
    const Box box = levelBoxOf(scene.footprints()[part.footprint]);
    meanStay += double(part.span.length()) / double(parts.size());
    meanSize = meanSize + Point{box.width, box.height} * (1 / double(parts.size()));
    period = period.hull(part.span);
  }
  std::vector<Contender> contenders = contendersOf(parts, scene, meanSize);
  const int count =
      int(std::clamp(kInstantsPerStay * double(period.length()) / meanStay, 1.0, kMostInstants));
  const double step = double(period.length()) / count;
  // A span between two instants joins the next.
  const auto instantsOf = [&](Span span) {
    const int first = std::min(count - 1, int(std::lround(double(span.start - period.start) / step)));
    return std::pair(first, std::max(first + 1, int(std::lround(double(span.end - period.start) / step))));
  };
  const auto inView = Grouped<int>::collect(count, [&](auto emit) {
    for (int index = 0; index < int(contenders.size()); ++index) {
      for (auto [instant, end] = instantsOf(contenders[index].span); instant < end; ++instant)
        emit(instant, index);
    }
  });
  std::vector<std::int8_t> screens(inView.items().size(), -1);
  parallelFor(count, control, [&](std::size_t instant) {
    const Time time = period.start + Time((double(instant) + 0.5) * step);
    const View view = tree.camera().at(double(time));
    const Rotation rotation = Rotation::ofDegrees(view.rotation);
    Pile pile(tree.camera().frame(), meanSize.y / kCellsPerLabelHeight);
    std::vector<Box> boxes;
    for (int i = inView.first(int(instant)); i < inView.first(int(instant) + 1); ++i) {
      boxes.clear();
      for (const int stay : contenders[inView.items()[i]].stays) {
        if (const auto [first, end] = instantsOf(parts[stay].span);
            first <= int(instant) && int(instant) < end)
          addBoxesOf(scene.footprints()[parts[stay].footprint], time, view, rotation, boxes);
      }
      screens[i] = std::int8_t(boxes.empty() ? -1 : pile.lay(boxes));
    }
  });
  for (std::size_t i = 0; i < screens.size(); ++i) {
    if (Contender &contender = contenders[inView.items()[i]]; screens[i] >= 0) {
      contender.top = std::min<int>(contender.top, screens[i]);
      contender.chance += std::exp2(-screens[i]);
      ++contender.instants;
    }
  }
  for (const Contender &contender : contenders) {
    for (const int stay : contender.stays)
      parts[stay].depth = contender.depth();
  }
  return parts;
}

bool buryLighterHalf(std::vector<DeepStay> &parts, const Scene &scene) {
  std::map<int, std::vector<DeepStay *>> ofBand;
  for (DeepStay &part : parts) {
    if (part.depth == 0 && !scene.footprints()[part.footprint].pinned)
      ofBand[part.band].push_back(&part);
  }
  for (auto &[band, own] : ofBand) {
    std::ranges::stable_sort(own, std::greater(), [&](const DeepStay *part) {
      return scene.footprints()[part->footprint].weight;
    });
    for (DeepStay *part : std::span(own).subspan(own.size() / 2))
      part->depth = kHopelessDepth;
  }
  return !ofBand.empty();
}

} // namespace tl
