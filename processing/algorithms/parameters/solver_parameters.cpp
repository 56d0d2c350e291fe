#include "processing/algorithms/parameters/solver_parameters.h"

#include "processing/input/values/values.h"
#include "processing/qgis/messages.h"
#include "processing/run/plugin_folder.h"

namespace tl {
namespace {

/// PACE sets these options.
constexpr std::array kPacedOptions{"MODEL", "MIN_DURATION", "RETURN_AFTER"};
/// These are the values of those options for each choice of PACE, in its order.
constexpr std::array<std::array<double, 3>, 5> kPaces{
    {{0, 3, 0}, {1, 3, 0}, {2, 2, 4}, {2, 1, 2}, {2, 0.5, 1}}};
constexpr int kBalanced = 3;

/// Returns the values that PACE gives to the single options. It is empty if PACE is not set.
QVariantMap valuesFromPace(const Arguments &arguments) {
  QVariantMap values;
  for (std::size_t option = 0; arguments.isSet("PACE") && option < kPacedOptions.size(); ++option) {
    const QString name = kPacedOptions[option];
    const double own = name == "MODEL" ? arguments.choice(name) : arguments.number(name);
    // Models that were made with PACE hold the balanced values in the single options, which were then the
    // dialog's own. So without a preset, those count as not given.
    if (!arguments.isSet(name) || (!arguments.preset() && own == kPaces[kBalanced][option]))
      values[name] = kPaces.at(arguments.choice("PACE"))[option];
  }
  return values;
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
  parameters.added(kBalanced).leftToPreset().hidden().add<QgsProcessingParameterEnum>(
      Text::tr("This sets the model, the shortest showing and the returns together."), "PACE",
      Text::tr("Calm or busy"),
      QStringList{Text::tr("Calmest: labels come and go only at the edge"),
                  Text::tr("Calmer: labels come in only at the edge"),
                  Text::tr("Calm: labels stay for 2 s, and seldom return"), Text::tr("Balanced"),
                  Text::tr("Busy: as many labels as will fit")});
  parameters.advanced().leftToPreset().choice(
      "MODEL", Text::tr("When labels may come and go"),
      {Text::tr("Only at the edge of the view (AM1)"),
       Text::tr("They may also leave early, to make way (AM2)"),
       Text::tr("They may also arrive late and leave early (AM3)")},
      2,
      Text::tr("AM1 is the calmest and AM3 shows the most. A label comes or goes only for a "
               "visible reason."));
  declareLimits(parameters.advanced().leftToPreset());
}

void declareLimits(const Parameters &parameters) {
  parameters.integer("MAX_ACTIVE", Text::tr("Most labels at once (0 for no limit)"), 0, 0, 1'000'000,
                     Text::tr("Keeps a small screen readable. Pinned labels count toward it."));
  const Parameters advanced = parameters.advanced();
  advanced.number("MIN_DURATION", Text::tr("Shortest showing (seconds)"), 1, 0, 1e8,
                  Text::tr("No label is shown for less than this."));
  advanced.added().number("READING_SPEED", Text::tr("Reading speed (characters a second, 0 for no rule)"), 0,
                          0, 1000,
                          Text::tr("A label stays for 0.6 s, and then for as long as it takes to read. "
                                   "Subtitles are read at 12 to 20 characters a second."));
  advanced.added().number("CHANGE_COST", Text::tr("Seconds that a change must be worth"), 0, 0, 1e8,
                          Text::tr("The higher, the fewer labels fade in or out to make way for others."));
  advanced.number("MIN_HIDDEN", Text::tr("Shortest pause between two showings (seconds)"), 0, 0, 1e8,
                  Text::tr("A label that has gone stays away at least this long."));
  advanced.added(2).number(
      "RETURN_AFTER", Text::tr("Return after (seconds, 0 for never)"), 0, 0, 1e8,
      Text::tr(
          "In AM3, a label that has made way may fade in again after this pause, at any of its places."));
  advanced.added().number("RETURN_COST", Text::tr("Seconds that a return must be worth"), 1, 0, 1e8,
                          Text::tr("The higher, the fewer labels come back for only a moment."));
}

void declareEffort(const Parameters &parameters) {
  const Parameters advanced = parameters.advanced();
  advanced.number("TIME_LIMIT", Text::tr("Time limit (seconds)"), 10, 0, 1e7,
                  Text::tr("The search is sized to fit this on a usual machine. If it takes longer, it is "
                           "cut off with the best schedule that it has, and the log says so."));
  advanced.leftToPreset().number(
      "TARGET_GAP", Text::tr("Target gap"), 0.01, 0, 1,
      Text::tr("Automatic stops once it has proven that no schedule is better by more than this share. If "
               "this is empty and a preset is chosen, it stops as soon as the schedule stops improving."));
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
  const QVariantMap paced = valuesFromPace(arguments);
  const auto number = [&](const char *name) { return paced.value(name, arguments.number(name)).toDouble(); };
  const double readingSpeed = number("READING_SPEED");
  if (readingSpeed > 0 && readingSpeed < 1)
    fail(Text::tr("READING_SPEED is “%1”. Give 1 or more characters a second, or 0 for no rule.")
             .arg(readingSpeed));
  // The pause is rounded up to milliseconds, so that it is never shorter than was asked for.
  const double returnAfter = std::ceil(number("RETURN_AFTER") * 1000 - 1e-6) / 1000;
  return {.model = arguments.definition("MODEL")
                       ? Model(paced.value("MODEL", arguments.choice("MODEL")).toInt())
                       : Model::AM3,
          .maxActive = arguments.integer("MAX_ACTIVE"),
          .minDuration = fromSeconds(number("MIN_DURATION")),
          .minHidden = fromSeconds(number("MIN_HIDDEN")),
          .returnAfter = fromSeconds(returnAfter),
          .returnCost = fromSeconds(number("RETURN_COST")),
          .changeCost = fromSeconds(number("CHANGE_COST")),
          .readingSpeed = readingSpeed};
}

QVariantMap withPaceAsSingleOptions(const Arguments &arguments) {
  QVariantMap values = arguments.values();
  values.insert(valuesFromPace(arguments));
  values.remove("PACE");
  return values;
}

SolveOptions readSolveOptions(const Arguments &arguments) {
  SolveOptions options{.rules = readRules(arguments),
                       .solver = arguments.definition("SOLVER") ? Solver(arguments.choice("SOLVER"))
                                                                : Solver::Automatic,
                       .timeLimit = arguments.number("TIME_LIMIT"),
                       .seed = std::uint64_t(arguments.integer("SEED")),
                       .targetGap = arguments.number("TARGET_GAP"),
                       .workerPath = workerPath().toStdString(),
                       .keepsPrevious = arguments.definition("KEEP") && arguments.flag("KEEP"),
                       .searchesFirst = arguments.preset() && !arguments.isSet("TARGET_GAP")};
  if (options.solver == Solver::PLS && options.rules.maxActive > 0)
    fail(Text::tr("PLS cannot limit the number of labels. Set MAX_ACTIVE to 0, or choose another SOLVER."));
  if (!usesPlacesAndReturns(options.solver) && arguments.isSet("PREVIOUS"))
    fail(Text::tr("%1 is as in the paper, and cannot go on from PREVIOUS. Choose Automatic, Exact or "
                  "Annealing as SOLVER, or leave PREVIOUS empty.")
             .arg(solverNames()[int(options.solver)]));
  return options;
}

EditsRequest readEditsRequest(const Arguments &arguments) {
  return {.edits = arguments.layer("EDITS"), .previous = arguments.layer("PREVIOUS")};
}

} // namespace tl
