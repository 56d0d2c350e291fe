#include "processing/algorithms/parameters/solver_parameters.h"

#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

struct Pace {
  double model = 0;
  double minDuration = 0;
  double returnAfter = 0;
};
/// These are the rules of each choice of PACE, in its order.
constexpr std::array<Pace, 5> kPaces{{{0, 3, 0}, {1, 3, 0}, {2, 2, 4}, {2, 1, 2}, {2, 0.5, 1}}};
/// The dialog's single options start from the values of this pace.
constexpr int kBalanced = 3;

/// A single option wins over the pace once the user has changed it.
double pacedValue(const Arguments &arguments, const char *name, double Pace::*value) {
  const double own = value == &Pace::model ? arguments.choice(name) : arguments.number(name);
  if (!arguments.definition("PACE") || isBlank(arguments.valueOrDefault("PACE")))
    return own;
  const double paced = kPaces.at(arguments.choice("PACE")).*value;
  if (!arguments.isSet(name) || own == kPaces[kBalanced].*value)
    return paced;
  if (own != paced && arguments.choice("PACE") != kBalanced)
    arguments.run().info(Text::tr("%1 is set, so PACE leaves it as it is.").arg(name));
  return own;
}

} // namespace

void declareInstanceTables(const Parameters &parameters) {
  parameters.table(
      "PRESENCES", Text::tr("Presences"),
      Text::tr("When each label is in view. Any table with label_id, weight, start_s and end_s will do."));
  parameters.table(
      "CONFLICTS", Text::tr("Conflicts"),
      Text::tr("When two labels overlap. Any table with label_a, label_b, start_s and end_s will do."));
}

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

void declareEdits(const Parameters &parameters) {
  parameters.added().table("EDITS", Text::tr("Edits"),
                           Text::tr("A table of notes on single labels. Its column action is show, hide or "
                                    "place; text or key says which label; "
                                    "start_s and end_s say when; and side says where. Of two rows that "
                                    "contradict each other, the later wins."));
}

void declareEditsAndPrevious(const Parameters &parameters) {
  declareEdits(parameters);
  parameters.added().table(
      "PREVIOUS", Text::tr("Earlier labels"),
      Text::tr("The Labels layer of an earlier plan of this film. The new labels may replace its file."));
}

void declareSolver(const Parameters &parameters) {
  declareRules(parameters);
  declareEditsAndPrevious(parameters);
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

Rules readRules(const Arguments &arguments) {
  // The pause is rounded up to milliseconds, so that it is never shorter than was asked for.
  const double returnAfter =
      std::ceil(pacedValue(arguments, "RETURN_AFTER", &Pace::returnAfter) * 1000 - 1e-6) / 1000;
  return {.model = arguments.definition("MODEL") ? Model(int(pacedValue(arguments, "MODEL", &Pace::model)))
                                                 : Model::AM3,
          .maxActive = arguments.integer("MAX_ACTIVE"),
          .minDuration = fromSeconds(pacedValue(arguments, "MIN_DURATION", &Pace::minDuration)),
          .minHidden = fromSeconds(arguments.number("MIN_HIDDEN")),
          .returnAfter = fromSeconds(returnAfter),
          .returnCost = fromSeconds(arguments.number("RETURN_COST"))};
}

SolveOptions readSolveOptions(const Arguments &arguments) {
  SolveOptions options{.rules = readRules(arguments),
                       .solver = arguments.definition("SOLVER") ? Solver(arguments.choice("SOLVER"))
                                                                : Solver::Automatic,
                       .timeLimit = arguments.number("TIME_LIMIT"),
                       .seed = std::uint64_t(arguments.integer("SEED")),
                       .targetGap = arguments.number("TARGET_GAP"),
                       .workerPath = workerPath().toStdString(),
                       .keepsPrevious = arguments.definition("KEEP") && arguments.flag("KEEP")};
  if (options.solver == Solver::PLS && options.rules.maxActive > 0)
    fail(Text::tr("PLS cannot limit the number of labels. Set MAX_ACTIVE to 0, or choose another SOLVER."));
  if (!usesPlacesAndReturns(options.solver) && arguments.isSet("PREVIOUS"))
    fail(Text::tr("%1 is as in the paper, and cannot go on from PREVIOUS. Choose Automatic, Exact or "
                  "Annealing as SOLVER.")
             .arg(solverNames()[int(options.solver)]));
  return options;
}

EditsRequest readEditsRequest(const Arguments &arguments) {
  return {.edits = arguments.layer("EDITS"), .previous = arguments.layer("PREVIOUS")};
}

} // namespace tl
