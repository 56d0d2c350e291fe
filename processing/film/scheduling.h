#pragma once

#include "processing/film/film.h"
#include "processing/film/film_sources.h"

namespace tl {

/// A film that was just planned, with what the search found out on the way.
struct ScheduledFilm {
  Film film;
  Solution solution;
  /// The number of labels that differ from the earlier plan, if there was one.
  std::optional<int> changedLabels;
};

/// Fails if the solver cannot follow these edits. Call this before any long work.
void checkSolverFollows(const EditRows &edits, Solver solver);

/// Chooses when each label is shown, and logs the result. This takes the progress bar from `fromPercent`
/// to 90.
ScheduledFilm schedule(const UnscheduledFilm &unscheduled, const EditsAndPrevious &earlier,
                       SolveOptions options, const Run &run, double fromPercent);

/// Returns how the edits of a film are judged when it is planned with these options.
AppliedEdits::Options editOptionsOf(const SolveOptions &options);

/// Each of these does as its name says, and words whatever the user must know of the result.
AppliedEdits applyEditsAndWarn(std::shared_ptr<const LabelIndex> index, const EditRows &rows,
                               const AppliedEdits::Options &options, const Showings &kept, const Run &run,
                               const Control &control);
Solution solveAndWarn(const Instance &instance, const SolveOptions &options, const Run &run,
                      const Control &control);

} // namespace tl
