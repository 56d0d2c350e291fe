#pragma once

#include "core/leaders/float_instant.h"
#include "core/leaders/float_runs.h"

namespace tl {

/// The paths of all floating names. The offsets of each run lie on a cubic B-spline in time, whose knots this
/// class moves so that the costs of all instants and of all movement fall.
class FloatPaths {
public:
  /// Each name starts near its rest. All arguments must outlive this object.
  FloatPaths(const std::vector<FloatingName> &names, const std::vector<FloatRun> &runs, const Camera &camera,
             const FloatingRoom &room, const Control &control);

  /// Moves all knots downhill together. That finds smooth paths, but never takes a name round another.
  void descend(const FloatPrices &prices, int mostSteps);
  /// Gives one name after the other its cheapest route over a coarse grid, while the others stay as they are.
  /// That can put a name on the other side of its point or of a neighbour.
  void reroute(const FloatPrices &prices);
  /// Makes the names that still touch keep more room at those times, and returns whether there are any. A
  /// descent must have come before.
  bool widenWhereNamesTouch();

  /// Returns the offsets at the instants of a run.
  std::span<const Point> offsetsOf(std::size_t run) const {
    return std::span(mOffsets).subspan(mSplines[run].firstSlot, mSplines[run].slotCount);
  }

private:
  /// Says where the offsets and the knots of one run lie in their lists.
  struct Spline {
    const FloatingName *name = nullptr;
    int firstInstant = 0;
    std::size_t firstSlot = 0;
    std::size_t slotCount = 0;
    std::size_t firstKnot = 0;
    std::size_t knotCount = 0;
  };

  /// Sets the offsets of a spline from its knots.
  void follow(const Spline &spline);
  void moveKnotsTo(std::span<const double> coordinates);
  /// Returns the cost of the present paths, and adds its gradient by the knots' coordinates to `gradient`.
  double cost(const FloatPrices &prices, std::span<double> gradient);
  double costOfInstants(const FloatPrices &prices);
  double costOfMoving(const Spline &spline, double price);
  /// Returns what each choice would cost in the time that one knot of a spline rules.
  std::vector<double> costsAtKnot(const Spline &spline, std::size_t knot, std::span<const Point> choices,
                                  const FloatPrices &prices) const;

  const Control &mControl;
  std::vector<Spline> mSplines;
  std::vector<FloatInstant> mInstants;
  std::vector<Point> mKnots;
  std::vector<Point> mOffsets;
  std::vector<FloatSlope> mSlopes;
};

} // namespace tl
