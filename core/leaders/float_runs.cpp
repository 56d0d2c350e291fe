#include "core/leaders/float_runs.h"

#include <array>
#include <map>
#include <numeric>

namespace tl {
namespace {

/// Names cannot pass each other where they fill more than this share of the room that they can reach.
constexpr double kFullestCrowd = 0.45;
/// A name floats unless it spends more than this share of its time in crowds that are already so full.
constexpr double kMostTimeInFullCrowds = 0.25;
/// All runs together have at most this many instants. That is 500 names for a minute, and takes minutes to
/// plan.
constexpr std::size_t kMostFloatingInstants = 601'000;
/// The fullness of crowds is judged at every so many instants.
constexpr int kInstantsPerCount = 10;

std::vector<FloatRun> runsOfName(int index, const FloatingName &name, const Camera &camera) {
  const Span period = camera.period();
  const Box nearView = camera.frame().grown(name.longestLeader + std::max(name.size.x, name.size.y));
  std::vector<FloatRun> runs;
  int next = 0;
  for (const Span alive : intersection(name.lifetime, {period})) {
    const int first = int((alive.start - period.start) / kFloatStep);
    const int last = int((alive.end - period.start + kFloatStep - 1) / kFloatStep);
    for (int instant = std::max(first, next); instant <= last; ++instant) {
      const Time time = std::clamp(timeOfInstant(instant, camera), alive.start, alive.end);
      const Point anchor = withoutRoundingNoise(camera.at(double(time)).toScreen(name.anchor.at(time)));
      if (!nearView.contains(Box().moved(anchor)))
        continue;
      if (runs.empty() || instant != next)
        runs.push_back({.name = index, .firstInstant = instant});
      runs.back().anchors.push_back(anchor);
      next = instant + 1;
    }
  }
  return runs;
}

/// Counts the area of the floating names in the cells of a grid, at some of the instants.
class Crowds {
public:
  /// Three cells are as wide as the room that a name can reach.
  explicit Crowds(double reach) : mSide(2 * reach / 3) {}

  bool hasRoomFor(const std::vector<FloatRun> &runs, double area) const {
    const std::vector<Cell> cells = cellsOf(runs);
    const auto isFull = [&](const Cell &cell) {
      const double others = areaAround(cell);
      return others > 0 && others + area > kFullestCrowd * 9 * mSide * mSide;
    };
    return double(std::ranges::count_if(cells, isFull)) <= kMostTimeInFullCrowds * double(cells.size());
  }

  void add(const std::vector<FloatRun> &runs, double area) {
    for (const Cell &cell : cellsOf(runs))
      mAreas[cell] += area;
  }

private:
  /// A cell is given by its instant, its column and its row.
  using Cell = std::array<int, 3>;

  std::vector<Cell> cellsOf(const std::vector<FloatRun> &runs) const {
    std::vector<Cell> cells;
    for (const FloatRun &run : runs) {
      for (int instant = run.firstInstant; const Point anchor : run.anchors) {
        if (instant % kInstantsPerCount == 0)
          cells.push_back({instant, int(std::floor(anchor.x / mSide)), int(std::floor(anchor.y / mSide))});
        ++instant;
      }
    }
    return cells;
  }

  double areaAround(const Cell &cell) const {
    double sum = 0;
    for (const int column : {cell[1] - 1, cell[1], cell[1] + 1}) {
      const auto end = mAreas.upper_bound({cell[0], column, cell[2] + 1});
      for (auto near = mAreas.lower_bound({cell[0], column, cell[2] - 1}); near != end; ++near)
        sum += near->second;
    }
    return sum;
  }

  double mSide;
  std::map<Cell, double> mAreas;
};

} // namespace

Point withoutRoundingNoise(Point pixels) {
  constexpr double kPerPixel = 16;
  // Positions are often exact halves, where the least noise would change the result of ordinary rounding. So
  // the threshold lies at an odd fraction instead.
  constexpr double kShift = 0.4142;
  return Point{std::floor(pixels.x * kPerPixel + kShift), std::floor(pixels.y * kPerPixel + kShift)} *
         (1 / kPerPixel);
}

std::vector<FloatRun> floatRunsOf(const std::vector<FloatingName> &names, const Camera &camera,
                                  const Control &control) {
  double meanReach = 0;
  for (const FloatingName &name : names)
    meanReach += (name.longestLeader + (name.size.x + name.size.y) / 2) / double(names.size());
  std::vector<int> heaviestFirst(names.size());
  std::iota(heaviestFirst.begin(), heaviestFirst.end(), 0);
  std::ranges::stable_sort(heaviestFirst, std::greater(), [&](int name) { return names[name].weight; });

  Crowds crowds(meanReach);
  std::vector<FloatRun> all;
  std::size_t instants = 0;
  for (const int index : heaviestFirst) {
    control.throwIfCancelled();
    std::vector<FloatRun> runs = runsOfName(index, names[index], camera);
    const double area = names[index].size.x * names[index].size.y;
    std::size_t instantsWithName = instants;
    for (const FloatRun &run : runs)
      instantsWithName += run.anchors.size();
    if (instantsWithName > kMostFloatingInstants || !crowds.hasRoomFor(runs, area))
      continue;
    instants = instantsWithName;
    crowds.add(runs, area);
    std::ranges::move(runs, std::back_inserter(all));
  }
  std::ranges::stable_sort(all, {}, &FloatRun::name);
  return all;
}

} // namespace tl
