#pragma once

#include "core/compat/schedule.h"
#include "core/model/schedule.h"
#include "core/run/control.h"

#include <optional>
#include <string>

namespace tl {

enum class Solver { Automatic, Exact, Annealing, Greedy, PLS, IntGraph };

/// Whether the solver can use several places and returns. The paper's heuristics cannot.
constexpr bool usesPlacesAndReturns(Solver solver) {
  return solver == Solver::Automatic || solver == Solver::Exact || solver == Solver::Annealing;
}

struct SolveOptions {
  Rules rules = {};
  Solver solver = Solver::Automatic;
  /// The time limit, in seconds on the clock. The searches are sized to the work that a usual machine does in
  /// that time, and a run that takes longer is cut off.
  double timeLimit = 10;
  std::uint64_t seed = 1;
  double targetGap = 0.01;     ///< The gap at which Automatic stops, as a share of the bound.
  std::string workerPath = {}; ///< The path of the CBC worker's executable. On Windows it is in UTF-8.
  /// An earlier schedule from which the search starts. It need not be valid.
  std::optional<Showings> previous = {};
  /// Whether `previous` is only revised, with no search and no bound. Only what is no longer valid then
  /// changes, and hidden labels appear where they fit.
  bool keepsPrevious = false;
  /// Whether Automatic ends as soon as the schedule stops improving. It then has only a first bound, which
  /// takes at most a quarter of its work. The other solvers ignore this.
  bool searchesFirst = false;
};

struct Solution {
  /// The state of a search at one moment.
  struct Milestone {
    double seconds = 0;
    double totalWeight = 0;
    std::optional<double> upperBound;
  };

  /// The first showing of each presence, for programs that were written against the first release. Use
  /// `showings`.
  Schedule schedule;
  double totalWeight = 0;           ///< The worth of the showings, in weight × seconds.
  std::optional<double> upperBound; ///< No schedule is worth more. Only Automatic and Exact give a bound.
  /// Whether the schedule is proven to be the best, to a billionth of the total. That is never claimed after
  /// thinning.
  bool optimal = false;
  /// Whether the time limit cut the run off or hurried it, so that another run with the same seed may differ.
  bool timedOut = false;
  bool workerFailed = false; ///< Whether CBC was needed, but its worker is missing or has died.
  double seconds = 0;
  std::vector<Milestone> milestones;
  Showings showings = {};            ///< All showings, in the order of their presences and then of time.
  bool workerIsOtherVersion = false; ///< Whether the worker failed because it belongs to another version.
  /// Whether Automatic ended early, because neither the schedule nor the bound moved enough any more.
  bool isSpent = false;
  /// Whether the search was given less than its usual work, to fit the time limit. That is so on every
  /// machine alike.
  bool wasShortened = false;
  /// Whether the run has searched first, so that its bound is rough and says little of the schedule.
  bool hasOnlyFirstBound = false;

  /// Returns how far the schedule may be from the best, as a share of the bound. Where demands make the
  /// total negative, it is a share of that loss if that is larger.
  std::optional<double> gap() const {
    if (!upperBound)
      return std::nullopt;
    const double whole = std::max(*upperBound, -totalWeight);
    return whole > 0 ? (*upperBound - totalWeight) / whole : 0;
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

/// Returns a schedule that has passed the validator. The same seed gives the same one on any number of
/// threads and at any speed, unless the run has `timedOut`.
///
/// Throws Cancelled, TooManyPins, UnsupportedLimit and UnsupportedEdits, and UnmetDemands for demands that
/// did not come from `applyEdits`. An invalid schedule, or a bound below its total, is a fault of ours and
/// throws std::logic_error.
Solution solve(const Instance &instance, const SolveOptions &options, const Control &control = {});
/// Does the same, but reads the time limit and all seconds from `timer`.
Solution solveWithTimer(const Instance &instance, const SolveOptions &options, const Control &control,
                        const Deadline::Timer &timer);

} // namespace tl
