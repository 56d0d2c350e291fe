#pragma once

#include "core/model/rules.h"
#include "core/model/schedule.h"
#include "core/run/control.h"

#include <optional>
#include <string>

namespace tl {

enum class Solver { Automatic, Exact, Annealing, Greedy, PLS, IntGraph };

/// The paper's heuristics do not.
constexpr bool usesPlacesAndReturns(Solver solver) {
  return solver == Solver::Automatic || solver == Solver::Exact || solver == Solver::Annealing;
}

struct SolveOptions {
  Rules rules;
  Solver solver = Solver::Automatic;
  double timeLimit = 10; ///< Wall seconds.
  std::uint64_t seed = 1;
  double targetGap = 0.01; ///< Where Automatic stops.
  std::string workerPath;  ///< The CBC worker's executable; UTF-8 on Windows.
  /// An earlier schedule, which need not be valid. The search starts from it.
  std::optional<Showings> previous = {};
  /// There is then no search, and no bound: only what is no longer valid changes, and free room is filled.
  bool keepsPrevious = false;
};

struct Solution {
  /// The state of a search at one moment.
  struct Milestone {
    double seconds = 0;
    double totalWeight = 0;
    std::optional<double> upperBound;
  };

  Schedule schedule; ///< The first showing of each presence.
  double totalWeight = 0;
  std::optional<double> upperBound; ///< Only from Automatic and Exact.
  bool optimal = false;             ///< Proven, to a billionth of the total. Never after thinning.
  bool timedOut = false;
  bool workerFailed = false; ///< CBC was needed, but its worker is missing or died.
  double seconds = 0;
  std::vector<Milestone> milestones;
  Showings showings = {};            ///< All, in the order of their presences and then of time.
  bool workerIsOtherVersion = false; ///< Why it failed.
  bool isSpent =
      false; ///< Automatic ended early, as neither the schedule nor the bound moved enough any more.

  std::optional<double> gap() const {
    if (!upperBound)
      return std::nullopt;
    return *upperBound > 0 ? (*upperBound - totalWeight) / *upperBound : 0;
  }
};

/// PLS was asked to keep a limit k.
struct UnsupportedLimit : std::invalid_argument {
  UnsupportedLimit() : std::invalid_argument("PLS has no limit k") {}
};

/// One of the paper's heuristics was given demands or an earlier schedule.
struct UnsupportedEdits : std::invalid_argument {
  UnsupportedEdits() : std::invalid_argument("the paper's heuristics know no demands") {}
};

/// A schedule that has passed the validator. The same seed gives the same one on any number of threads,
/// unless the time limit cuts the run. Throws Cancelled, TooManyPins, UnsupportedLimit and UnsupportedEdits,
/// and UnmetDemands for demands that did not come from `applyEdits`.
Solution solve(const Instance &instance, const SolveOptions &options, const Control &control = {});

} // namespace tl
