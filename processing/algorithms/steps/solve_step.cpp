#include "processing/algorithms/steps/solve_step.h"

#include "core/solvers/problem/problem.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/algorithms/steps/plan_log.h"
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

EditedTable editAndWarn(const LabelIndex &index, const EditRows &rows, EditedTable::Stops stops,
                        const Rules &rules, const Showings &kept, const Run &run, const Control &control) {
  try {
    EditedTable edited(index, rows, stops, rules, kept, control);
    for (const QString &warning : edited.warnings())
      run.warn(warning);
    return edited;
  } catch (const TooManyPins &error) {
    failFor(error, rules);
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

void SolveStep::declare(const Parameters &parameters) {
  declareRules(parameters);
  NotesReader::declare(parameters);
  parameters.added().flag(
      "KEEP", Text::tr("Keep the earlier labels where possible"),
      Text::tr("Only what must change does. Without this, the search starts from the earlier labels, "
               "improves on them, and says how near to the best it is."),
      true);
  parameters.advanced().choice(
      "SOLVER", Text::tr("Solver"), solverNames(), 0,
      Text::tr("Automatic finds a near-perfect schedule and says how near. Exact goes on until it has proven "
               "the best. Annealing is quickest. The others are from the research paper, for comparison."));
  declareEffort(parameters);
}

void SolveStep::declareOutputs(const Parameters &parameters) {
  parameters.sink(
      "ACTIVITIES", Text::tr("Labels"), compat::kAnyGeometry, Parameters::Made::ByDefault,
      Text::tr("One feature for each showing of a label, styled and ready for the Temporal Controller."));
  parameters.result("TOTAL_WEIGHT", Text::tr("Weight × seconds shown"));
  parameters.result("UPPER_BOUND", Text::tr("No schedule shows more than"));
  parameters.result("GAP", Text::tr("Gap to the bound"));
  parameters.result<QgsProcessingOutputBoolean>("OPTIMAL", Text::tr("Proven optimal"));
  parameters.result("SOLVE_SECONDS", Text::tr("Seconds spent solving"));
  parameters.result("CHANGED", Text::tr("Labels that differ from the earlier ones"));
}

SolveStep::SolveStep(const Run &run) : mOptions(readSolveOptions(run)) {
  if (mOptions.solver == Solver::PLS && mOptions.rules.maxActive > 0)
    fail(Text::tr("PLS cannot limit the number of labels. Set MAX_ACTIVE to 0, or choose another SOLVER."));
  mOptions.keepsPrevious = run.flag("KEEP");
  if (!usesPlacesAndReturns(mOptions.solver) && run.isSet("PREVIOUS"))
    fail(Text::tr("%1 is as in the paper, and cannot go on from PREVIOUS. Choose Automatic, Exact or "
                  "Annealing as SOLVER.")
             .arg(solverNames()[int(mOptions.solver)]));
}

void SolveStep::check(const Notes &notes) const {
  const auto show = std::ranges::find(notes.edits, Edit::Action::Show, &EditRow::action);
  if (!usesPlacesAndReturns(mOptions.solver) && show != notes.edits.end())
    fail(Text::tr("%1 is a show edit, which %2 cannot follow, being as in the paper. Choose Automatic, Exact "
                  "or Annealing as SOLVER.")
             .arg(show->title, solverNames()[int(mOptions.solver)]));
}

SolveStep::Result SolveStep::run(const InstanceTable &table, const Notes &notes, const Camera *camera,
                                 const Run &run, double fromPercent) const {
  const bool isOurs = usesPlacesAndReturns(mOptions.solver);
  if (!isOurs && (table.instance.hasPlaces() || mOptions.rules.hasReturns()))
    run.warn(Text::tr("%1 is as in the paper: it uses place 0 and no returns. Automatic, Exact and Annealing "
                      "use them all.")
                 .arg(solverNames()[int(mOptions.solver)]));
  const Control control = run.step(Text::tr("Choosing when each label is shown"), fromPercent, 90);
  const QgsCoordinateTransformContext transforms = run.context().transformContext();
  const LabelIndex index(table, transforms);
  std::optional<PreviousPlan> previous;
  SolveOptions options = mOptions;
  if (notes.previous)
    options.previous = previous.emplace(*notes.previous, index, transforms).showings();
  const EditedTable edited =
      editAndWarn(index, notes.edits, isOurs ? EditedTable::Stops::Named : EditedTable::Stops::Ignored,
                  options.rules, options.keepsPrevious ? options.previous.value_or(Showings()) : Showings(),
                  run, {control.isCancelled, {}});
  if (!isOurs && !edited.instance().demands().empty())
    fail(Text::tr("%1 is as in the paper, and cannot keep a label shown at the place that EDITS gives it. "
                  "Choose Automatic, "
                  "Exact or Annealing as SOLVER.")
             .arg(solverNames()[int(mOptions.solver)]));
  Result result{solveAndWarn(edited.instance(), options, run, control), {}, {}};
  result.scheduled = edited.scheduled(result.solution.showings);
  const std::vector<Change> changes =
      previous ? previous->changesIn(result.solution.showings) : std::vector<Change>();
  result.changed = previous ? int(changes.size()) : QVariant();
  logPlan(index, edited.instance(), result.solution, options.rules,
          camera ? camera->period() : table.instance.extent(),
          previous ? wordsFor(changes, kMostChangesListed) : QString(), run);
  return result;
}

void SolveStep::write(const InstanceTable &table, const Result &result, Outputs &outputs) {
  const Solution &solution = result.solution;
  writeActivities(table, result.scheduled, outputs);
  outputs.set("CHANGED", result.changed);
  outputs.set("TOTAL_WEIGHT", solution.totalWeight);
  outputs.set("UPPER_BOUND", orEmpty(solution.upperBound));
  outputs.set("GAP", orEmpty(solution.gap()));
  outputs.set("OPTIMAL", solution.optimal);
  outputs.set("SOLVE_SECONDS", solution.seconds);
}

} // namespace tl
