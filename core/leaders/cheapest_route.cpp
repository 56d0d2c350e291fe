#include "core/leaders/cheapest_route.h"

#include "core/leaders/float_instant.h"

namespace tl {
namespace {

/// The grid has at most this many points. The time of a search grows with its square.
constexpr std::size_t kMostGridPoints = 120;
/// The grid reaches at most this many columns and rows from the anchor.
constexpr int kReachOfGrid = 12;

/// The columns of the grid are as far apart as the name is high, and its rows a little more than half as far.
/// So names in every second row lie just clear of each other.
Point spacingOfGrid(const FloatingName &name) {
  return Point{1, 0.55} * name.size.y;
}

/// Returns the points of the grid that have the shortest leaders.
std::vector<Point> gridOf(const FloatingName &name) {
  const Point spacing = spacingOfGrid(name);
  const auto leaderAt = [&](Point offset) { return endOfLeader(Box::around(offset, name.size)).length(); };
  std::vector<Point> grid;
  for (int column = -kReachOfGrid; column <= kReachOfGrid; ++column) {
    for (int row = -kReachOfGrid; row <= kReachOfGrid; ++row) {
      const Point offset{column * spacing.x, row * spacing.y};
      if (leaderAt(offset) > 0 && leaderAt(offset) < name.longestLeader)
        grid.push_back(offset);
    }
  }
  std::ranges::stable_sort(grid, {}, leaderAt);
  grid.resize(std::min(grid.size(), kMostGridPoints));
  return grid;
}

/// Returns whether a name costs so little everywhere that no step on the grid could pay.
bool isUndisturbed(std::span<const Point> knots, double costOfShortestStep, const CostsAtKnot &costsAt) {
  for (std::size_t knot = 0; knot < knots.size(); ++knot) {
    if (costsAt(knot, knots.subspan(knot, 1)).front() > costOfShortestStep)
      return false;
  }
  return true;
}

} // namespace

void takeCheapestRoute(std::span<Point> knots, const FloatingName &name, double priceOfStep,
                       const CostsAtKnot &costsAt) {
  if (isUndisturbed(knots, priceOfStep * std::pow(spacingOfGrid(name).y, 2), costsAt))
    return;
  // The last choice at each knot is to stay.
  std::vector<Point> choices = gridOf(name);
  choices.push_back(knots.front());
  const std::size_t stay = choices.size() - 1;
  std::vector<double> totals = costsAt(0, choices);
  std::vector<std::vector<std::size_t>> cameFrom(knots.size(), std::vector<std::size_t>(choices.size()));
  for (std::size_t knot = 1; knot < knots.size(); ++knot) {
    const std::vector<Point> choicesBefore = choices;
    choices[stay] = knots[knot];
    std::vector<double> next = costsAt(knot, choices);
    for (std::size_t choice = 0; choice < choices.size(); ++choice) {
      double cheapest = HUGE_VAL;
      for (std::size_t before = 0; before < choices.size(); ++before) {
        const Point step = choices[choice] - choicesBefore[before];
        if (const double total = totals[before] + priceOfStep * dot(step, step); total < cheapest) {
          cheapest = total;
          cameFrom[knot][choice] = before;
        }
      }
      next[choice] += cheapest;
    }
    totals = std::move(next);
  }
  std::size_t choice = std::ranges::min_element(totals) - totals.begin();
  for (std::ptrdiff_t knot = std::ssize(knots) - 1; knot >= 0; --knot) {
    if (choice != stay)
      knots[knot] = choices[choice];
    choice = cameFrom[knot][choice];
  }
}

} // namespace tl
