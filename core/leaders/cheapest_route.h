#pragma once

#include "core/leaders/floating_names.h"

#include <functional>

namespace tl {

/// Returns what a name would cost at each of some offsets, in the time of one knot.
using CostsAtKnot = std::function<std::vector<double>(std::size_t knot, std::span<const Point> offsets)>;

/// Gives a name the cheapest route on which each knot either stays or goes to a point of a grid round the
/// anchor. A step from one knot to the next costs its squared length times the price. The method is
/// Viterbi's.
void takeCheapestRoute(std::span<Point> knots, const FloatingName &name, double priceOfStep,
                       const CostsAtKnot &costsAt);

} // namespace tl
