#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/algorithms/steps/solve_step.h"
#include "processing/output/rows/instance_reader.h"
#include "processing/output/rows/stored_style.h"

namespace tl {
namespace {

class Solve : public Job {
public:
  static void declare(const Parameters &parameters) {
    InstanceReader::declare(parameters);
    SolveStep::declare(parameters);
    SolveStep::declareOutputs(parameters);
  }
  explicit Solve(const Run &run) : mReader(run), mNotes(run), mSolve(run) {}

  void process(const Run &run, Outputs &outputs) override {
    const Notes notes = mNotes.read(run);
    mSolve.check(notes);
    const InstanceTable table = mReader.read(run, run.step(Text::tr("Reading the tables"), 0, 10));
    if (!table.style.labeling && !table.rows.empty() && table.fields.lookupField(field::kRule) >= 0 &&
        roleOf(table.fields, table.geometryType != compat::WkbType::NoGeometry) != LayerRole::Other)
      run.warn(Text::tr(
          "PRESENCES has lost the style that was stored with it, so the labels keep only their font, "
          "colour and halo. Copy the style along with the rows."));
    if (!table.rows.empty())
      checkStyleColumns(table.style, table.fields, mReader.presencesName());
    expectLabelLayers(table.fields, table.geometryType, outputs);
    SolveStep::write(table, mSolve.run(table, notes, nullptr, run, 10), outputs);
  }

private:
  InstanceReader mReader;
  NotesReader mNotes;
  SolveStep mSolve;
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
