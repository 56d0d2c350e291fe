#include "core/leaders/float_paths.h"

#include "core/leaders/cheapest_route.h"
#include "core/leaders/minimise.h"
#include "core/run/parallel.h"

#include <array>
#include <numeric>
#include <utility>

namespace tl {
namespace {

/// A spline has a knot at every so many instants.
constexpr int kInstantsPerKnot = 8;
/// This many knots shape each piece of a cubic spline.
constexpr int kKnotsPerPiece = 4;

/// Returns the share that each of the four knots around an instant has in the offset there.
constexpr std::array<double, kKnotsPerPiece> sharesAt(std::size_t instant) {
  const double t = double(instant % kInstantsPerKnot) / kInstantsPerKnot;
  const double u = 1 - t;
  return {u * u * u / 6, (4 - 6 * t * t + 3 * t * t * t) / 6, (4 - 6 * u * u + 3 * u * u * u) / 6,
          t * t * t / 6};
}

std::vector<Box> boxesTakenAt(Time time, const Camera &camera, const FloatingRoom &room) {
  const View view = camera.at(double(time));
  std::vector<Box> taken = room.screenAreas;
  for (const MapSymbol &thing : room.boxesOnMap) {
    const Box box = thing.box.moved(view.toScreen(thing.anchor.at(time)));
    if (holdsAt(thing.lifetime, time) && box.overlaps(camera.frame()))
      taken.push_back(box);
  }
  return taken;
}

/// Returns the direction in which a point travels on the screen. It gets shorter than 1 as the point comes to
/// stand, and it is rounded as the positions are.
Point wayAt(Time time, const Track &anchor, const Camera &camera) {
  constexpr Time kLookAround = 300;
  constexpr double kPixelsOfFullSpeed = 20;
  const View view = camera.at(double(time));
  const Point run = withoutRoundingNoise(view.toScreen(anchor.at(time + kLookAround)) -
                                         view.toScreen(anchor.at(time - kLookAround)));
  return run * (1 / std::max(kPixelsOfFullSpeed, run.length()));
}

/// Each name starts two pixels from its rest in a direction of its own, so that two names on one spot can
/// part.
Point firstOffsetOf(const FloatingName &name, int number) {
  constexpr double kGoldenAngle = 137.508;
  return name.rest + Rotation::ofDegrees(kGoldenAngle * number).apply({2, 0});
}

} // namespace

FloatPaths::FloatPaths(const std::vector<FloatingName> &names, const std::vector<FloatRun> &runs,
                       const Camera &camera, const FloatingRoom &room, const Control &control)
    : mControl(control) {
  for (const FloatRun &run : runs) {
    const FloatingName &name = names[run.name];
    mSplines.push_back({.name = &name,
                        .firstInstant = run.firstInstant,
                        .firstSlot = mOffsets.size(),
                        .slotCount = run.anchors.size(),
                        .firstKnot = mKnots.size(),
                        .knotCount = (run.anchors.size() - 1) / kInstantsPerKnot + kKnotsPerPiece});
    const Point start = firstOffsetOf(name, run.name);
    mKnots.insert(mKnots.end(), mSplines.back().knotCount, start);
    std::optional<Point> anchorBefore;
    for (int instant = run.firstInstant; const Point anchor : run.anchors) {
      while (std::ssize(mInstants) <= instant) {
        const Time time = timeOfInstant(int(mInstants.size()), camera);
        mInstants.emplace_back(room.frame, boxesTakenAt(time, camera, room));
      }
      const Point way =
          name.keepsOffWay ? wayAt(timeOfInstant(instant, camera), name.anchor, camera) : Point();
      mInstants[instant++].add({.name = &name,
                                .anchor = anchor,
                                .slot = mOffsets.size(),
                                .anchorBefore = std::exchange(anchorBefore, anchor),
                                .way = way});
      mOffsets.push_back(start);
    }
  }
  mSlopes.resize(mOffsets.size());
}

void FloatPaths::follow(const Spline &spline) {
  for (std::size_t instant = 0; instant < spline.slotCount; ++instant) {
    Point offset;
    for (std::size_t knot = spline.firstKnot + instant / kInstantsPerKnot;
         const double share : sharesAt(instant))
      offset = offset + mKnots[knot++] * share;
    mOffsets[spline.firstSlot + instant] = offset;
  }
}

void FloatPaths::moveKnotsTo(std::span<const double> coordinates) {
  for (std::size_t knot = 0; knot < mKnots.size(); ++knot)
    mKnots[knot] = {coordinates[2 * knot], coordinates[2 * knot + 1]};
  for (const Spline &spline : mSplines)
    follow(spline);
}

/// The costs are added in one order, so that the result is the same on any number of threads.
double FloatPaths::costOfInstants(const FloatPrices &prices) {
  // A task has about this many offsets, which is far more work than the start of a thread.
  constexpr std::size_t kOffsetsPerTask = 10'000;
  std::vector<double> costs(mOffsets.size() / kOffsetsPerTask + 1);
  parallelFor(costs.size(), mControl, [&](std::size_t task) {
    const std::size_t end = mInstants.size() * (task + 1) / costs.size();
    for (std::size_t instant = mInstants.size() * task / costs.size(); instant < end; ++instant)
      costs[task] += mInstants[instant].cost(mOffsets, prices, mSlopes);
  });
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

double FloatPaths::costOfMoving(const Spline &spline, double price) {
  double total = 0;
  for (std::size_t slot = spline.firstSlot + 1; slot < spline.firstSlot + spline.slotCount; ++slot) {
    const Point step = mOffsets[slot] - mOffsets[slot - 1];
    total += price * dot(step, step);
    mSlopes[slot].now = mSlopes[slot].now + step * (2 * price);
    mSlopes[slot].before = mSlopes[slot].before - step * (2 * price);
  }
  return total;
}

double FloatPaths::cost(const FloatPrices &prices, std::span<double> gradient) {
  double total = costOfInstants(prices);
  for (const Spline &spline : mSplines) {
    total += costOfMoving(spline, prices.step);
    for (std::size_t instant = 0; instant < spline.slotCount; ++instant) {
      const std::size_t slot = spline.firstSlot + instant;
      const Point slope =
          mSlopes[slot].now + (instant + 1 < spline.slotCount ? mSlopes[slot + 1].before : Point());
      for (std::size_t knot = spline.firstKnot + instant / kInstantsPerKnot;
           const double share : sharesAt(instant)) {
        gradient[2 * knot] += slope.x * share;
        gradient[2 * knot + 1] += slope.y * share;
        ++knot;
      }
    }
  }
  return total;
}

void FloatPaths::descend(const FloatPrices &prices, int mostSteps) {
  std::vector<double> coordinates;
  coordinates.reserve(2 * mKnots.size());
  for (const Point knot : mKnots)
    coordinates.insert(coordinates.end(), {knot.x, knot.y});
  const auto costAt = [&](std::span<const double> trial, std::span<double> gradient) {
    moveKnotsTo(trial);
    return cost(prices, gradient);
  };
  minimise(costAt, coordinates, mostSteps);
  moveKnotsTo(coordinates);
}

bool FloatPaths::widenWhereNamesTouch() {
  constexpr double kPixels = 1.5;
  bool anyTouch = false;
  for (std::size_t instant = 0; instant < mInstants.size(); ++instant) {
    for (const std::size_t slot : mInstants[instant].slotsThatTouch(mOffsets)) {
      anyTouch = true;
      mInstants[instant].giveMoreRoom(slot, kPixels);
      if (instant > 0)
        mInstants[instant - 1].giveMoreRoom(slot - 1, kPixels);
    }
  }
  return anyTouch;
}

std::vector<double> FloatPaths::costsAtKnot(const Spline &spline, std::size_t knot,
                                            std::span<const Point> choices, const FloatPrices &prices) const {
  // Two of the knot's instants stand for all. The first knot of a spline lies before its first instant.
  constexpr int kQuarter = kInstantsPerKnot / 4;
  std::vector<double> costs(choices.size());
  for (const int shift : {-kQuarter, kQuarter}) {
    const int instant = std::clamp((int(knot) - 1) * kInstantsPerKnot + shift, 0, int(spline.slotCount) - 1);
    mInstants[spline.firstInstant + instant].addCostsOfChoices(spline.firstSlot + instant, choices, mOffsets,
                                                               prices, costs);
  }
  for (double &sum : costs)
    sum *= kInstantsPerKnot / 2.0;
  return costs;
}

void FloatPaths::reroute(const FloatPrices &prices) {
  // A step on the grid is longer than the smooth move that it stands for, so it costs only this share.
  constexpr double kShareOfStepPrice = 0.5;
  const double priceOfStep = kShareOfStepPrice * prices.step / kInstantsPerKnot;
  for (const Spline &spline : mSplines) {
    mControl.throwIfCancelled();
    const auto costsOf = [&](std::size_t knot, std::span<const Point> choices) {
      return costsAtKnot(spline, knot, choices, prices);
    };
    takeCheapestRoute(std::span(mKnots).subspan(spline.firstKnot, spline.knotCount), *spline.name,
                      priceOfStep, costsOf);
    follow(spline);
  }
}

} // namespace tl
