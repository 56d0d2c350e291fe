#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/camera_parameters.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/output_parameters.h"
#include "processing/algorithms/parameters/solver_parameters.h"

namespace tl {
namespace {

class BuildInstance : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareLabeledLayers(parameters);
    declareStoredCamera(parameters);
    declarePreset(parameters);
    declareLabelOptions(parameters);
    declareEditsAndPrevious(parameters);
    declareInstanceOutputs(parameters, Parameters::Made::ByDefault);
    parameters.result("BUILD_SECONDS", Text::tr("Seconds spent on the events"));
    parameters.result("THINNED", Text::tr("Labels left out as hopeless"));
  }
  BuildInstance(const Arguments &arguments, const Run &run)
      : mEdits(readEditsRequest(arguments), run),
        mSources(readStoredCamera(arguments), readLabels(arguments), run) {}

  void process(const Run &run, Outputs &outputs) override {
    expectLabelLayers(mSources, outputs);
    const UnscheduledFilm built = mSources.build(mEdits.read(run), run, 70);
    run.step(Text::tr("Writing the layers"), 70, 100);
    LabelOutputs(built.index->labels(), outputs).writeInstance();
    outputs.set("BUILD_SECONDS", built.buildSeconds);
    outputs.set("THINNED", built.index->instance().thinned());
  }

private:
  EditsReader mEdits;
  FilmSources mSources;
};

} // namespace

Recipe buildInstanceRecipe() {
  return recipeOf<BuildInstance>(
      "buildinstance", Text::tr("Find label events"), true,
      Text::tr("Finds, to the millisecond, when each label is in view (presences) and when two overlap "
               "(conflicts).\n\n"
               "The camera can be any table of keyframes, also one that pans, turns and zooms at once."));
}

} // namespace tl
