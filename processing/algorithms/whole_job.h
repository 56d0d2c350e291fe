#pragma once

#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/steps/instance_step.h"
#include "processing/algorithms/steps/layer_outputs.h"
#include "processing/algorithms/steps/solve_step.h"
#include "processing/input/tables/position_fields.h"
#include "processing/qgis/project_map.h"

namespace tl {

/// All three steps in one run, with the camera left to a subclass.
class WholeJob : public Job {
public:
  explicit WholeJob(const Run &run, const TimeFields &timeFields = {})
      : mNotes(run), mInstance(run, timeFields), mSolve(run),
        mProject(mapSettingsOf(run.context().project())) {}

  void process(const Run &run, Outputs &outputs) final {
    mInstance.fitTo(outputs);
    const Notes notes = mNotes.read(run);
    mSolve.check(notes);
    double buildSeconds = 0;
    MapCamera camera = makeCamera(run, run.step(Text::tr("Planning the camera"), 0, 0), buildSeconds);
    camera.project = mProject;
    InstanceTable table = mInstance.run(camera, notes, run, 25, buildSeconds);
    const SolveStep::Result result = mSolve.run(table, notes, &camera.camera, run, 25);
    run.step(Text::tr("Writing the layers"), 90, 100);
    writeCamera(camera, outputs);
    writeInstance(table, outputs);
    SolveStep::write(table, result, outputs);
    outputs.set("BUILD_SECONDS", buildSeconds);
    outputs.set("THINNED", table.instance.thinned());
    keep({std::move(table), std::move(camera), mSolve.rules(), notes.edits});
  }

protected:
  static void declareAround(const Parameters &parameters, void (*declareCamera)(const Parameters &)) {
    InstanceStep::declareLayers(parameters);
    declareCamera(parameters);
    InstanceStep::declare(parameters);
    PositionFields::declare(parameters);
    SolveStep::declare(parameters);
    SolveStep::declareOutputs(parameters);
    declareCameraOutput(parameters);
    declareInstanceOutputs(parameters, Parameters::Made::OnRequest);
    parameters.result("BUILD_SECONDS", Text::tr("Seconds spent on the camera and the events"));
    InstanceStep::declareResults(parameters);
  }

  virtual MapCamera makeCamera(const Run &run, const Control &control, double &buildSeconds) = 0;
  const LayerMeasurers &layers() const { return mInstance.layers(); }

private:
  NotesReader mNotes;
  InstanceStep mInstance;
  SolveStep mSolve;
  std::shared_ptr<const QgsMapSettings> mProject;
};

} // namespace tl
