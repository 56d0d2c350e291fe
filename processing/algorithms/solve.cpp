#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/output_parameters.h"
#include "processing/algorithms/parameters/solver_parameters.h"
#include "processing/output/rows/instance_reader.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

class Solve : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareInstanceTables(parameters);
    declarePreset(parameters);
    declareSolver(parameters);
    declareScheduleOutputs(parameters);
  }
  Solve(const Arguments &arguments, const Run &run)
      : mReader(arguments.layer("PRESENCES"), arguments.layer("CONFLICTS"), run),
        mEdits(readEditsRequest(arguments), run), mOptions(readSolveOptions(arguments)) {}

  void process(const Run &run, Outputs &outputs) override {
    const EditsAndPrevious earlier = mEdits.read(run);
    checkSolverFollows(earlier.edits, mOptions.solver);
    const auto index = std::make_shared<const LabelIndex>(
        mReader.read(run, run.step(Text::tr("Reading the tables"), 0, 10)), run.context().transformContext());
    const auto &layout = std::get<StoredLayout>(index->labels().origin);
    if (index->instance().size() > 0)
      checkStyle(layout, run);
    expectLabelLayers(layout.fields, layout.geometryType, outputs);
    const ScheduledFilm scheduled = schedule({.camera = nullptr, .index = index}, earlier, mOptions, run, 10);
    LabelOutputs(index->labels(), outputs, earlier.previousLabeling.get()).writeSchedule(scheduled);
  }

private:
  void checkStyle(const StoredLayout &layout, const Run &run) const {
    const bool canBeDrawn =
        roleOf(layout.fields, layout.geometryType != compat::WkbType::NoGeometry) != LayerRole::Other;
    if (canBeDrawn && !layout.style.labeling && layout.fields.lookupField(field::kRule) >= 0)
      run.warn(Text::tr(
          "PRESENCES has lost the style that was stored with it, so the labels keep only their font, "
          "colour and halo. Copy the style along with the rows."));
    checkStyleColumns(layout.style, layout.fields, mReader.presencesName());
  }

  InstanceReader mReader;
  EditsReader mEdits;
  SolveOptions mOptions;
};

} // namespace

Recipe solveRecipe() {
  return recipeOf<Solve>(
      "solve", Text::tr("Schedule labels"), true,
      Text::tr("Chooses when each label is shown, so that the most weight is on screen and nothing overlaps "
               "or flickers.\n\n"
               "The presences and conflicts come from “Find label events”, or from another tool as two CSV "
               "files. The result says how close to the best possible it is."));
}

} // namespace tl
