#include "processing/algorithms/algorithm.h"
#include "processing/algorithms/layer_outputs.h"
#include "processing/algorithms/parameters/solver_parameters.h"
#include "processing/output/report/report.h"
#include "processing/output/rows/instance_reader.h"
#include "processing/qgis/gdal_files.h"

namespace tl {
namespace {

void writeResults(const std::vector<Trial> &trials, Outputs &outputs) {
  constexpr auto kNumber = QMetaType::Double;
  const QgsFields fields = fieldsOf({{"model", QMetaType::QString},
                                     {"solver", QMetaType::QString},
                                     {"total", kNumber},
                                     {"quality", kNumber},
                                     {"bound", kNumber},
                                     {"gap", kNumber},
                                     {"optimal", QMetaType::Int},
                                     {"seconds", kNumber},
                                     {"shown", QMetaType::Int},
                                     {"on_screen", kNumber},
                                     {"note", QMetaType::QString}});
  const auto fill = [&](const LayerContent::AddRow &add) {
    for (const Trial &trial : trials) {
      QVector<QVariant> row{modelNames()[int(trial.model)], solverNames()[int(trial.solver)]};
      if (const auto &solution = trial.solution)
        row << solution->totalWeight << trial.quality << orEmpty(solution->upperBound)
            << orEmpty(solution->gap()) << int(solution->optimal) << solution->seconds
            << trial.summary.labelsShown << trial.summary.meanOnScreen;
      row.resize(fields.count() - 1);
      add(row << trial.note, {});
    }
  };
  outputs.writeLayer("RESULTS", {fields, fill});
}

void rateAgainstBest(std::span<Trial> trials) {
  double best = 0;
  for (const Trial &trial : trials)
    best = std::max(best, trial.solution ? trial.solution->totalWeight : 0);
  for (Trial &trial : trials)
    trial.quality = trial.solution && best > 0 ? trial.solution->totalWeight / best : 1;
}

class Compare : public Job {
public:
  static void declare(const Parameters &parameters) {
    declareInstanceTables(parameters);
    declareLimits(parameters);
    declareEffort(parameters);
    parameters.add<QgsProcessingParameterFileDestination>(
        Text::tr("A page with the table and plots, which needs no other file."), "REPORT", Text::tr("Report"),
        Text::tr("HTML files (*.html)"), QgsProcessing::TEMPORARY_OUTPUT, true);
    parameters.sink("RESULTS", Text::tr("Results"), compat::kAnyTable, Parameters::Made::ByDefault,
                    Text::tr("One row for each model and solver."));
  }
  Compare(const Arguments &arguments, const Run &run)
      : mReader(arguments.layer("PRESENCES"), arguments.layer("CONFLICTS"), run),
        mOptions(readSolveOptions(arguments)) {}

  void process(const Run &run, Outputs &outputs) override {
    outputs.expect("RESULTS", {});
    const FilmLabels labels = mReader.read(run, run.step(Text::tr("Reading the tables"), 0, 5));
    std::vector<Trial> trials;
    for (const Model model : {Model::AM1, Model::AM2, Model::AM3}) {
      for (int solver = 0; solver < solverNames().size(); ++solver)
        trials.push_back(tryOut(labels, model, Solver(solver), run, 5 + 5 * double(trials.size())));
      rateAgainstBest(std::span(trials).last(solverNames().size()));
    }
    writeResults(trials, outputs);
    if (const FileSwap *report = outputs.stage("REPORT"))
      report->check(writeBytes(report->file(), comparisonReport(labels, mOptions, trials).toUtf8()));
  }

private:
  Trial tryOut(const FilmLabels &labels, Model model, Solver solver, const Run &run, double percent) const {
    Trial trial{model, solver};
    SolveOptions options = mOptions;
    options.rules.model = model;
    options.solver = solver;
    if (solver == Solver::PLS && options.rules.maxActive > 0) {
      trial.note = Text::tr("PLS has no limit k");
      return trial;
    }
    trial.solution =
        solveAndWarn(labels.instance, options, run,
                     run.step(Text::tr("%1 in %2").arg(solverNames()[int(solver)], modelNames()[int(model)]),
                              percent, percent + 5));
    trial.summary = summaryOf(labels.instance, trial.solution->showings, labels.instance.extent());
    QStringList notes;
    if (!usesPlacesAndReturns(solver) && (labels.instance.hasPlaces() || options.rules.hasReturns()))
      notes << Text::tr("place 0 and no returns");
    if (trial.solution->timedOut)
      notes << Text::tr("stopped at the time limit");
    trial.note = notes.join("; ");
    return trial;
  }

  InstanceReader mReader;
  SolveOptions mOptions;
};

} // namespace

Recipe compareRecipe() {
  return recipeOf<Compare>(
      "compare", Text::tr("Compare solvers"), true,
      Text::tr("Runs every solver in every model on one instance, and reports quality and time.\n\n"
               "The time limit holds for each of the 18 runs."));
}

} // namespace tl
