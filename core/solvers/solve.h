#pragma once

#include "core/compat/schedule.h"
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
  /// Wall seconds. The searches are sized to the work that a usual machine does in them, and a run that takes
  /// longer is cut off.
  double timeLimit = 10;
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
  bool timedOut = false;     ///< The time limit cut the run off, so another with the same seed may differ.
  bool workerFailed = false; ///< CBC was needed, but its worker is missing or died.
  double seconds = 0;
  std::vector<Milestone> milestones;
  Showings showings = {};            ///< All, in the order of their presences and then of time.
  bool workerIsOtherVersion = false; ///< Why it failed.
  bool isSpent =
      false; ///< Automatic ended early, as neither the schedule nor the bound moved enough any more.
  /// The search was given less than its usual work, to fit the time limit. That is so on every machine.
  bool wasShortened = false;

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
/// at any speed, unless it has `timedOut`. Throws Cancelled, TooManyPins, UnsupportedLimit and
/// UnsupportedEdits, and UnmetDemands for demands that did not come from `applyEdits`. An invalid schedule,
/// or a bound below its total, is a fault of ours and throws std::logic_error.
Solution solve(const Instance &instance, const SolveOptions &options, const Control &control = {});
/// The same, with the time limit and all seconds read from `timer`.
Solution solveWithTimer(const Instance &instance, const SolveOptions &options, const Control &control,
                        const Deadline::Timer &timer);

} // namespace tl
