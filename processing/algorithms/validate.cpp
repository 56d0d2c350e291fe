#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/parameters/solver_parameters.h"
#include "processing/film/scheduling.h"
#include "processing/output/rows/instance_reader.h"

namespace tl {
namespace {

/// Returns a code for scripts, and a sentence about the label.
std::pair<QString, QString> wordsFor(Violation::Kind kind) {
  using Kind = Violation::Kind;
  switch (kind) {
  case Kind::OutsidePresence:
    return {"outside_presence", Text::tr("is shown while it is not in view at that place")};
  case Kind::SecondActivity:
    return {"second_activity",
            Text::tr("is shown twice at once, or returns although RETURN_AFTER or MODEL forbids it")};
  case Kind::Overlap:
    return {"overlap", Text::tr("overlaps another label")};
  case Kind::StartsLate:
    return {"starts_late", Text::tr("starts after it comes into view, which needs AM3")};
  case Kind::EndsEarly:
    return {"ends_early", Text::tr("ends before it leaves the view, which needs AM2 or AM3")};
  case Kind::StartWithoutCause:
    return {"start_without_cause", Text::tr("starts with no cause")};
  case Kind::EndWithoutCause:
    return {"end_without_cause", Text::tr("ends with no cause")};
  case Kind::TooShort:
    return {"too_short",
            Text::tr("is shown for less than MIN_DURATION, or than it takes to read at READING_SPEED")};
  case Kind::CoversObstacle:
    return {"covers_obstacle", Text::tr("covers an obstacle")};
  case Kind::PinNotShown:
    return {"pin_not_shown", Text::tr("is pinned, but not shown for its whole presence")};
  case Kind::HiddenTooBriefly:
    return {"hidden_too_briefly", Text::tr("returns after less than MIN_HIDDEN or RETURN_AFTER")};
  case Kind::DemandNotMet:
    return {"edit_not_shown", Text::tr("is not shown as an edit asks")};
  case Kind::TooManyActive:
    break;
  }
  return {"too_many_active", Text::tr("More labels than MAX_ACTIVE are shown")};
}

QVector<QVariant> rowOf(const Violation &violation, const FilmLabels &labels, const AppliedEdits &edited) {
  auto [code, words] = wordsFor(violation.kind);
  const bool isObstacle = violation.kind == Violation::Kind::CoversObstacle;
  QString other =
      isObstacle ? edited.nameOfObstacle(violation.other) : labels.labelIds.value(violation.other).toString();
  if (const EditRow *edit = isObstacle || violation.kind == Violation::Kind::DemandNotMet
                                ? edited.rowOfObstacle(violation.other)
                                : nullptr) {
    if (isObstacle)
      std::tie(code, words) =
          edit->action == Edit::Action::Hide
              ? std::pair("edit_not_hidden", Text::tr("is shown although an edit hides it"))
              : std::pair("edit_wrong_place", Text::tr("is not at the place that an edit gives it"));
    other = QString::number(edit->number);
    words += QStringLiteral(" (%1)").arg(edit->title);
  }
  const QString message = violation.label < 0
                              ? words
                              : Text::tr("The label “%1” %2").arg(labels.labelName(violation.label), words);
  return {code,
          labels.labelIds.value(violation.label).toString(),
          other,
          toSeconds(violation.span.start),
          toSeconds(violation.span.end),
          message};
}

class Validate : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareInstanceTables(parameters);
    parameters.table(
        "ACTIVITIES", Text::tr("Activities"),
        Text::tr("When each label is shown. Any table with label_id, start_s and end_s will do."));
    declarePreset(parameters);
    declareRules(parameters);
    declareEdits(parameters);
    parameters.sink("VIOLATIONS", Text::tr("Violations"), compat::kAnyTable, Parameters::Made::ByDefault,
                    Text::tr("One row for each rule that is broken."));
    parameters.result<QgsProcessingOutputBoolean>("VALID", Text::tr("The schedule is valid"));
    parameters.result("TOTAL_WEIGHT", Text::tr("Weight × seconds shown"));
  }
  Validate(const Arguments &arguments, const Run &run)
      : mReader(arguments.layer("PRESENCES"), arguments.layer("CONFLICTS"), run),
        mActivities(arguments.layer("ACTIVITIES"), run), mEdits(readEditsRequest(arguments), run),
        mRules(readRules(arguments)) {}

  void process(const Run &run, Outputs &outputs) override {
    outputs.expect("VIOLATIONS", {});
    const EditRows edits = mEdits.read(run).edits;
    const Control control = run.step(Text::tr("Reading the tables"), 0, 80);
    FilmLabels read = mReader.read(run, control);
    const std::vector<Activity> activities = readActivities(mActivities, read, run, control);
    const auto index = std::make_shared<const LabelIndex>(std::move(read), run.context().transformContext());
    const FilmLabels &labels = index->labels();
    const AppliedEdits edited = applyEditsAndWarn(
        index, edits, {.rules = mRules, .timeLimit = SolveOptions().timeLimit}, {}, run, control);
    const CheckedActivities result = checkActivities(edited.instance(), activities, mRules);
    const QgsFields fields = fieldsOf({{"kind", QMetaType::QString},
                                       {field::kLabelId, QMetaType::QString},
                                       {"other_id", QMetaType::QString},
                                       {field::kStart, QMetaType::Double},
                                       {field::kEnd, QMetaType::Double},
                                       {"message", QMetaType::QString}});
    outputs.writeLayer("VIOLATIONS", {fields, [&](const LayerContent::AddRow &add) {
                                        for (const Violation &violation : result.violations)
                                          add(rowOf(violation, labels, edited), {});
                                      }});
    if (result.violations.empty())
      run.info(Text::tr("The schedule is valid."));
    else
      run.warn(Text::tr("The schedule breaks %1 rules. The first, at %2 s: %3.")
                   .arg(QString::number(result.violations.size()),
                        secondsText(result.violations[0].span.start),
                        rowOf(result.violations[0], labels, edited).back().toString()));
    outputs.set("VALID", result.violations.empty());
    outputs.set("TOTAL_WEIGHT", totalWorth(labels.instance, result.showings, mRules));
  }

private:
  InstanceReader mReader;
  TableSource mActivities;
  EditsReader mEdits;
  Rules mRules;
};

} // namespace

Recipe validateRecipe() {
  return recipeOf<Validate>("validate", Text::tr("Validate schedule"), true,
                            Text::tr("Checks a schedule against every rule, and lists what it breaks.\n\n"
                                     "Use it after you edit a schedule, or on one from another tool."));
}

} // namespace tl
