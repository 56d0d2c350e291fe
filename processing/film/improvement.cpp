#include "processing/film/improvement.h"

#include "core/solvers/solve.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

/// The user has asked for more, so the search is content only with a far smaller gap than a run is.
constexpr double kTargetGapOfImprovement = 0.001;
/// A smaller gain, as a share of the total, is not worth changing a film that the user has seen.
constexpr double kLeastGainToOffer = 1e-4;

} // namespace

Improvement improve(const Film &film, const ImprovementOptions &options, const Control &control) {
  const SolveOptions solveOptions{.rules = film.rules(),
                                  .solver = Solver::Automatic,
                                  .timeLimit = options.seconds,
                                  .seed = options.seed,
                                  .targetGap = kTargetGapOfImprovement,
                                  .workerPath = workerPath().toStdString(),
                                  .previous = film.showings()};
  const Stopwatch watch;
  // To stop is to say that the time is up.
  const auto timer = [&] { return options.isStopped() ? options.seconds : watch.seconds(); };
  Solution solution = solveWithTimer(film.instance(), solveOptions, control, timer);

  const double before = totalWorth(film.instance(), film.showings(), film.rules());
  Improvement found{.film = nullptr, .gap = solution.gap().value_or(1), .isOptimal = solution.optimal};
  const double gained = solution.totalWeight - before;
  if (gained > kLeastGainToOffer * std::abs(before)) {
    found.film = std::make_shared<const Film>(film.camera(), film.edits(), std::move(solution.showings));
    found.gain = gained / std::abs(before != 0 ? before : gained);
  } else if (gained > 0 && solution.totalWeight != 0) {
    // The plan that stays is worth a trifle less than the one that the bound was compared with.
    found.gap += gained / std::abs(solution.totalWeight);
    found.isOptimal = false;
  }
  return found;
}

} // namespace tl
