#include "processing/steps/solve_step.h"

#include "core/solvers/problem/problem.h"
#include "processing/run/plugin_folder.h"
#include "processing/steps/layer_outputs.h"

namespace tl {
namespace {

void warnOfOverlappingPins(const InstanceTable &table, const Showings &showings, const Run &run) {
  constexpr int kMostNamed = 10;
  const auto &presences = table.instance.presences();
  Showings pins;
  std::ranges::copy_if(showings, std::back_inserter(pins),
                       [&](const Showing &showing) { return presences[showing.presence].pinned; });
  QSet<QPair<int, int>> pairs;
  forEachEncounter(table.instance, pins, [&](int first, int second, Span span) {
    const QPair<int, int> labels(presences[pins[first].presence].label,
                                 presences[pins[second].presence].label);
    if (pairs.contains(labels))
      return;
    pairs << labels;
    if (pairs.size() <= kMostNamed)
      run.warn(
          Text::tr("The pinned labels “%1” and “%2” overlap from %3 s on. Both are shown.")
              .arg(table.labelName(labels.first), table.labelName(labels.second), secondsText(span.start)));
  });
  if (pairs.size() > kMostNamed)
    run.warn(Text::tr("%1 more pairs of pinned labels overlap.").arg(pairs.size() - kMostNamed));
}

/// Where labels come into view, but all leave it again before any could be shown.
void warnOfHaste(const Instance &instance, Time minDuration, const Run &run) {
  constexpr int kLeastLabels = 3; // Fewer may just graze the edge of a slow view.
  std::vector<Span> lasting;
  for (const Presence &presence : instance.presences()) {
    if (presence.span.length() >= minDuration)
      lasting.push_back(presence.span);
  }
  std::vector<Span> starts;
  for (const Instance::Visit &visit : instance.visits())
    starts.push_back(visit.span);
  std::ranges::sort(starts);
  QStringList times;
  for (const Span bare : complement(merged(lasting), instance.extent())) {
    const std::span passing(std::ranges::lower_bound(starts, bare.start, {}, &Span::start),
                            std::ranges::lower_bound(starts, bare.end, {}, &Span::start));
    const Span span =
        std::accumulate(passing.begin(), passing.end(), Span(), std::mem_fn(&Span::hull)).intersection(bare);
    if (std::ssize(passing) >= kLeastLabels && 2 * span.length() >= minDuration)
      times << Text::tr("from %1 to %2 s")
                   .arg(toSeconds(span.start), 0, 'f', 1)
                   .arg(toSeconds(span.end), 0, 'f', 1);
  }
  if (!times.isEmpty())
    run.warn(
        Text::tr("The camera is too fast for labels %1: none stays in view for MIN_DURATION, %2 s. Slow it "
                 "down or zoom out there, or lower MIN_DURATION.")
            .arg(times.mid(0, 10).join(", ") + (times.size() > 10 ? ", …" : ""),
                 QString::number(toSeconds(minDuration))));
}

} // namespace

void declareModel(const Parameters &parameters) {
  parameters.choice("MODEL", Text::tr("When labels may come and go"),
                    {Text::tr("Only at the edge of the view (AM1)"),
                     Text::tr("They may also leave early, to make way (AM2)"),
                     Text::tr("They may also arrive late and leave early (AM3)")},
                    2,
                    Text::tr("AM1 is the calmest and AM3 shows the most. A label comes or goes only for a "
                             "visible reason."));
}

void declareLimits(const Parameters &parameters) {
  parameters.integer("MAX_ACTIVE", Text::tr("Most labels at once (0 for no limit)"), 0, 0, 1'000'000,
                     Text::tr("Keeps a small screen readable. Pinned labels count toward it."));
  parameters.number("MIN_DURATION", Text::tr("Shortest showing (seconds)"), 1, 0, 1e8,
                    Text::tr("No label is shown for less than this."));
  parameters.advanced().number("MIN_HIDDEN", Text::tr("Shortest pause between two showings (seconds)"), 0, 0,
                               1e8, Text::tr("A label that has gone stays away at least this long."));
  parameters.added(2).number(
      "RETURN_AFTER", Text::tr("Return after (seconds, 0 for never)"), 0, 0, 1e8,
      Text::tr(
          "In AM3, a label that has made way may fade in again after this pause, at any of its places."));
  parameters.advanced().added().number("RETURN_COST", Text::tr("Seconds that a return must be worth"), 1, 0,
                                       1e8,
                                       Text::tr("The higher, the fewer labels come back for only a moment."));
}

void declareEffort(const Parameters &parameters) {
  const Parameters advanced = parameters.advanced();
  advanced.number("TIME_LIMIT", Text::tr("Time limit (seconds)"), 10, 0, 1e7,
                  Text::tr("A solver then returns the best schedule that it has."));
  advanced.number(
      "TARGET_GAP", Text::tr("Target gap"), 0.01, 0, 1,
      Text::tr("Automatic stops once it has proven that no schedule is better by more than this share."));
  advanced.integer("SEED", Text::tr("Random seed"), 1, -std::numeric_limits<int>::max(),
                   std::numeric_limits<int>::max(),
                   Text::tr("The same seed gives the same schedule, unless the time limit cuts the run."));
}

Rules readRules(const Run &run) {
  return {run.definition("MODEL") ? Model(run.choice("MODEL")) : Model::AM3,
          run.integer("MAX_ACTIVE"),
          fromSeconds(run.number("MIN_DURATION")),
          fromSeconds(run.number("MIN_HIDDEN")),
          fromSeconds(std::ceil(run.number("RETURN_AFTER") * 1000 - 1e-6) / 1000),
          fromSeconds(run.number("RETURN_COST"))};
}

SolveOptions readSolveOptions(const Run &run) {
  return {
      readRules(run),           run.definition("SOLVER") ? Solver(run.choice("SOLVER")) : Solver::Automatic,
      run.number("TIME_LIMIT"), std::uint64_t(run.integer("SEED")),
      run.number("TARGET_GAP"), workerPath().toStdString()};
}

Solution solveAndWarn(const InstanceTable &table, const SolveOptions &options, const Run &run,
                      const Control &control) {
  try {
    Solution solution = solve(table.instance, options, control);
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
    fail(Text::tr("%1 pinned labels are present at once from %2 s to %3 s, but MAX_ACTIVE is %4. Raise it, "
                  "or pin fewer labels.")
             .arg(QString::number(error.count), secondsText(error.span.start), secondsText(error.span.end),
                  QString::number(options.rules.maxActive)));
  }
}

void SolveStep::declare(const Parameters &parameters) {
  declareModel(parameters);
  declareLimits(parameters);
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
}

SolveStep::SolveStep(const Run &run) : mOptions(readSolveOptions(run)) {
  if (mOptions.solver == Solver::PLS && mOptions.rules.maxActive > 0)
    fail(Text::tr("PLS cannot limit the number of labels. Set MAX_ACTIVE to 0, or choose another SOLVER."));
}

Solution SolveStep::run(const InstanceTable &table, Span period, const Run &run, double fromPercent) const {
  if (!usesPlacesAndReturns(mOptions.solver) && (table.instance.hasPlaces() || mOptions.rules.hasReturns()))
    run.warn(Text::tr("%1 is as in the paper: it uses place 0 and no returns. Automatic, Exact and Annealing "
                      "use them all.")
                 .arg(solverNames()[int(mOptions.solver)]));
  Solution solution = solveAndWarn(table, mOptions, run,
                                   run.step(Text::tr("Choosing when each label is shown"), fromPercent, 90));
  warnOfHaste(table.instance, mOptions.rules.minDuration, run);
  warnOfOverlappingPins(table, solution.showings, run);
  const ScheduleSummary summary = summaryOf(table.instance, solution.showings, period);
  const auto inView = std::count_if(table.labelIds.begin(), table.labelIds.end(),
                                    [](const QVariant &id) { return !id.isNull(); });
  run.info(Text::tr("%1 of %2 labels are shown, %3 on screen on average. The shortest showing lasts %4 s.")
               .arg(QString::number(summary.labelsShown), QString::number(inView),
                    QString::number(summary.meanOnScreen, 'f', 1), secondsText(summary.shortestActivity)));
  if (summary.returns > 0)
    run.info(Text::tr("%1 of the %2 showings are returns.").arg(summary.returns).arg(summary.activities));
  if (solution.optimal)
    run.info(Text::tr("This schedule is proven optimal."));
  else if (const auto gap = solution.gap(); gap && table.instance.thinned() > 0)
    run.info(
        Text::tr("This schedule is within %1% of the best possible for the labels that were kept. The bound "
                 "says nothing of the %2 that were left out.")
            .arg(QString::number(std::ceil(*gap * 10000) / 100), QString::number(table.instance.thinned())));
  else if (gap)
    run.info(
        Text::tr("This schedule is within %1% of the best possible.").arg(std::ceil(*gap * 10000) / 100));
  if (solution.timedOut)
    run.info(Text::tr("The time limit ended the search. A higher TIME_LIMIT may do better."));
  if (summary.activities == 0 && table.instance.size() > 0)
    run.warn(Text::tr("No label can be shown. They may all be in view for less than MIN_DURATION, or be "
                      "covered by obstacles."));
  return solution;
}

void SolveStep::write(const InstanceTable &table, const Solution &solution, Outputs &outputs) const {
  writeActivities(table, solution.showings, mOptions.rules, outputs);
  outputs.set("TOTAL_WEIGHT", solution.totalWeight);
  outputs.set("UPPER_BOUND", orEmpty(solution.upperBound));
  outputs.set("GAP", orEmpty(solution.gap()));
  outputs.set("OPTIMAL", solution.optimal);
  outputs.set("SOLVE_SECONDS", solution.seconds);
}

} // namespace tl
