#include "processing/film/scheduling.h"

#include "core/solvers/problem/problem.h"
#include "processing/film/plan_log.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

constexpr std::size_t kMostChangesListed = 300;

[[noreturn]] void failFor(const TooManyPins &error, const Rules &rules) {
  fail(Text::tr("%1 pinned labels are present at once from %2 s to %3 s, but MAX_ACTIVE is %4. Raise it, "
                "or pin fewer labels.")
           .arg(QString::number(error.count), secondsText(error.span.start), secondsText(error.span.end),
                QString::number(rules.maxActive)));
}

} // namespace

AppliedEdits::Options editOptionsOf(const SolveOptions &options) {
  return {.rules = options.rules,
          .namesStops = usesPlacesAndReturns(options.solver),
          .timeLimit = options.timeLimit};
}

AppliedEdits applyEditsAndWarn(std::shared_ptr<const LabelIndex> index, const EditRows &rows,
                               const AppliedEdits::Options &options, const Showings &kept, const Run &run,
                               const Control &control) {
  try {
    AppliedEdits edits(std::move(index), rows, options, kept, control);
    for (const QString &warning : edits.warnings())
      run.warn(warning);
    return edits;
  } catch (const TooManyPins &error) {
    failFor(error, options.rules);
  }
}

Solution solveAndWarn(const Instance &instance, const SolveOptions &options, const Run &run,
                      const Control &control) {
  try {
    Solution solution = solve(instance, options, control);
    if (solution.workerIsOtherVersion)
      run.warn(Text::tr(
          "The plugin was upgraded while QGIS was running, so the schedule is the annealer's and may "
          "lack a proof. Restart QGIS, and run this again."));
    else if (solution.workerFailed)
      run.warn(
          Text::tr("The CBC worker “%1” is missing or has stopped, so the schedule is the annealer's and may "
                   "lack a proof. Reinstall the plugin, and restart QGIS.")
              .arg(workerPath()));
    return solution;
  } catch (const TooManyPins &error) {
    failFor(error, options.rules);
  }
}

void checkSolverFollows(const EditRows &edits, Solver solver) {
  const auto show = std::ranges::find(edits, Edit::Action::Show, &EditRow::action);
  if (!usesPlacesAndReturns(solver) && show != edits.end())
    fail(Text::tr("%1 is a show edit, which %2 cannot follow, being as in the paper. Choose Automatic, Exact "
                  "or Annealing as SOLVER.")
             .arg(show->title, solverNames()[int(solver)]));
}

ScheduledFilm schedule(const UnscheduledFilm &unscheduled, const EditsAndPrevious &earlier,
                       SolveOptions options, const Run &run, double fromPercent) {
  const LabelIndex &index = *unscheduled.index;
  const bool isFromPaper = !usesPlacesAndReturns(options.solver);
  const QString solverName = solverNames()[int(options.solver)];
  if (isFromPaper && (index.instance().hasPlaces() || options.rules.hasReturns()))
    run.warn(Text::tr("%1 is as in the paper: it uses place 0 and no returns. Automatic, Exact and Annealing "
                      "use them all.")
                 .arg(solverName));
  if (isFromPaper && std::ranges::any_of(index.labels().presences,
                                         [](const PlannedLabel &label) { return !label.mustShow.empty(); }))
    fail(Text::tr("%1 is as in the paper, and cannot follow MUST_SHOW. Choose Automatic, Exact or Annealing "
                  "as SOLVER.")
             .arg(solverName));
  const Control control = run.step(Text::tr("Choosing when each label is shown"), fromPercent, 90);
  const Control withoutProgress{control.isCancelled, {}};

  std::optional<PreviousPlan> previous;
  if (earlier.previous)
    options.previous =
        previous.emplace(*earlier.previous, index, run.context().transformContext(), withoutProgress)
            .showings();
  const Showings kept = options.keepsPrevious ? options.previous.value_or(Showings()) : Showings();
  AppliedEdits edits =
      applyEditsAndWarn(unscheduled.index, earlier.edits, editOptionsOf(options), kept, run, withoutProgress);
  if (isFromPaper && !edits.instance().demands().empty())
    fail(Text::tr("%1 is as in the paper, and cannot keep a label shown at the place that EDITS gives it. "
                  "Choose Automatic, Exact or Annealing as SOLVER.")
             .arg(solverName));

  const Solution solution = solveAndWarn(edits.instance(), options, run, control);
  ScheduledFilm scheduled{.film = Film(unscheduled.camera, std::move(edits), solution.showings),
                          .solution = solution,
                          .changedLabels = std::nullopt};
  QString changesText;
  if (previous) {
    const std::vector<Change> changes = previous->changesIn(solution.showings);
    scheduled.changedLabels = int(changes.size());
    changesText = wordsFor(changes, kMostChangesListed);
    if (options.keepsPrevious)
      run.info(Text::tr("The earlier labels were kept wherever they still fit, with no search for a better "
                        "plan. For such a search, switch off KEEP."));
  }
  logPlan(scheduled.film, solution, changesText, run);
  return scheduled;
}

} // namespace tl
