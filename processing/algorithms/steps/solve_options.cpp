#include "processing/algorithms/steps/solve_options.h"

#include "processing/input/values/values.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

struct Pace {
  double model = 0;
  double minDuration = 0;
  double returnAfter = 0;
};
/// In the order of PACE.
constexpr std::array<Pace, 5> kPaces{{{0, 3, 0}, {1, 3, 0}, {2, 2, 4}, {2, 1, 2}, {2, 0.5, 1}}};
/// What the dialog's single options start from too.
constexpr int kBalanced = 3;

/// A single option wins over the pace once the user has changed it.
double pacedValue(const Run &run, const char *name, double Pace::*value) {
  const double own = value == &Pace::model ? run.choice(name) : run.number(name);
  if (!run.definition("PACE") || isBlank(run.valueOrDefault("PACE")))
    return own;
  const double paced = kPaces.at(run.choice("PACE")).*value;
  if (!run.isSet(name) || own == kPaces[kBalanced].*value)
    return paced;
  if (own != paced && run.choice("PACE") != kBalanced)
    run.info(Text::tr("%1 is set, so PACE leaves it as it is.").arg(name));
  return own;
}

} // namespace

void declareRules(const Parameters &parameters) {
  parameters.added(kBalanced).add<QgsProcessingParameterEnum>(
      Text::tr("Calmer films show fewer labels, for longer. This sets the model, the shortest showing and "
               "the returns, "
               "unless you change one of them under the advanced parameters."),
      "PACE", Text::tr("Calm or busy"),
      QStringList{Text::tr("Calmest: labels come and go only at the edge"),
                  Text::tr("Calmer: labels come in only at the edge"),
                  Text::tr("Calm: labels stay for 2 s, and seldom return"), Text::tr("Balanced"),
                  Text::tr("Busy: as many labels as will fit")});
  parameters.advanced().choice(
      "MODEL", Text::tr("When labels may come and go"),
      {Text::tr("Only at the edge of the view (AM1)"),
       Text::tr("They may also leave early, to make way (AM2)"),
       Text::tr("They may also arrive late and leave early (AM3)")},
      2,
      Text::tr("AM1 is the calmest and AM3 shows the most. A label comes or goes only for a "
               "visible reason."));
  declareLimits(parameters);
}

void declareLimits(const Parameters &parameters) {
  parameters.integer("MAX_ACTIVE", Text::tr("Most labels at once (0 for no limit)"), 0, 0, 1'000'000,
                     Text::tr("Keeps a small screen readable. Pinned labels count toward it."));
  parameters.advanced().number("MIN_DURATION", Text::tr("Shortest showing (seconds)"), 1, 0, 1e8,
                               Text::tr("No label is shown for less than this."));
  parameters.advanced().number("MIN_HIDDEN", Text::tr("Shortest pause between two showings (seconds)"), 0, 0,
                               1e8, Text::tr("A label that has gone stays away at least this long."));
  parameters.advanced().added(2).number(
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
                  Text::tr("The search is sized to fit this on a usual machine. If it takes longer, it is "
                           "cut off with the best schedule that it has, and the log says so."));
  advanced.number(
      "TARGET_GAP", Text::tr("Target gap"), 0.01, 0, 1,
      Text::tr("Automatic stops once it has proven that no schedule is better by more than this share."));
  advanced.integer("SEED", Text::tr("Random seed"), 1, -std::numeric_limits<int>::max(),
                   std::numeric_limits<int>::max(),
                   Text::tr("The same seed gives the same schedule, unless the log says that the time limit "
                            "changed the result."));
}

Rules readRules(const Run &run) {
  return {run.definition("MODEL") ? Model(int(pacedValue(run, "MODEL", &Pace::model))) : Model::AM3,
          run.integer("MAX_ACTIVE"),
          fromSeconds(pacedValue(run, "MIN_DURATION", &Pace::minDuration)),
          fromSeconds(run.number("MIN_HIDDEN")),
          fromSeconds(std::ceil(pacedValue(run, "RETURN_AFTER", &Pace::returnAfter) * 1000 - 1e-6) / 1000),
          fromSeconds(run.number("RETURN_COST"))};
}

SolveOptions readSolveOptions(const Run &run) {
  return {
      readRules(run),           run.definition("SOLVER") ? Solver(run.choice("SOLVER")) : Solver::Automatic,
      run.number("TIME_LIMIT"), std::uint64_t(run.integer("SEED")),
      run.number("TARGET_GAP"), workerPath().toStdString()};
}

} // namespace tl
