#include "processing/algorithms/whole_job.h"

#include "processing/algorithms/last_build.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/label_parameters.h"
#include "processing/algorithms/parameters/output_parameters.h"
#include "processing/algorithms/parameters/solver_parameters.h"

namespace tl {
namespace {

void declareWholeJob(const WholeJob &job, const Parameters &all) {
  const Parameters parameters =
      all.withFirstScreen(QStringList{"LAYERS", "BASEMAP", "PRESET"} + job.firstScreen);
  declareLabeledLayers(parameters);
  declarePreset(parameters);
  job.declareCamera(parameters);
  declareLabelOptions(parameters);
  declareSolver(parameters);
  declareScheduleOutputs(parameters);
  declareCameraOutput(parameters);
  declareInstanceOutputs(parameters, Parameters::Made::OnRequest);
  parameters.result("BUILD_SECONDS", Text::tr("Seconds spent on the camera and the events"));
  parameters.result("THINNED", Text::tr("Labels left out as hopeless"));
}

class PlanFilm : public Job {
public:
  PlanFilm(const Request &request, const Arguments &arguments)
      : mEdits(request.edits, arguments.run()), mSources(request.camera, request.labels, arguments.run()),
        mLastBuild(arguments, request), mOptions(request.solver), mHasTails(request.labels.options.tail > 0) {
  }

  void process(const Run &run, Outputs &outputs) override {
    expectLabelLayers(mSources, outputs);
    const EditsAndPrevious earlier = mEdits.read(run);
    checkSolverFollows(earlier.edits, mOptions.solver);
    const Build build = buildOrReuse(earlier, run);
    const UnscheduledFilm &built = build.film;
    ScheduledFilm scheduled = schedule(built, earlier, mOptions, run, 25);

    run.step(Text::tr("Writing the layers"), 90, 100);
    writeCamera(*built.camera, outputs, mHasTails);
    LabelOutputs labels(built.index->labels(), outputs, earlier.previousLabeling.get());
    labels.writeInstance();
    labels.writeSchedule(scheduled);
    outputs.set("BUILD_SECONDS", built.buildSeconds);
    outputs.set("THINNED", built.index->instance().thinned());
    mLastBuild.remember(build, earlier.edits);
    mFilm = std::make_shared<const Film>(std::move(scheduled.film));
  }

  std::shared_ptr<const Film> film() const override { return mFilm; }

private:
  Build buildOrReuse(const EditsAndPrevious &earlier, const Run &run) {
    std::optional<Build> last = mLastBuild.reusableWith(earlier.edits);
    if (!last) {
      Build build;
      build.film = mSources.build(earlier, run.keepingWarningsIn(build.warnings), 25);
      return build;
    }
    run.info(Text::tr(
        "Only the solver's options have changed, so the camera and the measured labels of the last plan "
        "are used again."));
    for (const QString &warning : std::as_const(last->warnings))
      run.warn(warning);
    return std::move(*last);
  }

  EditsReader mEdits;
  FilmSources mSources;
  LastBuild mLastBuild;
  SolveOptions mOptions;
  bool mHasTails;
  std::shared_ptr<const Film> mFilm;
};

} // namespace

Recipe recipeOf(const WholeJob &job) {
  const auto readRequest = [job](const Arguments &arguments) {
    Request request{.camera = {},
                    .labels = readLabels(arguments),
                    .edits = readEditsRequest(arguments),
                    .solver = readSolveOptions(arguments)};
    job.readCamera(arguments, request);
    return request;
  };
  return {.name = job.name,
          .title = job.title,
          .help = job.help,
          .declare =
              [job](const Parameters &parameters) {
                declareWholeJob(job, job.hasBetterDefaults ? parameters.withBetterDefaults() : parameters);
              },
          .prepare =
              [readRequest](const Arguments &arguments) {
                return std::make_unique<PlanFilm>(readRequest(arguments), arguments);
              },
          .readRequest = readRequest};
}

} // namespace tl
