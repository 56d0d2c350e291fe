#pragma once

#include "core/solvers/solve.h"
#include "processing/animation/map_camera.h"
#include "processing/plan/instance_table.h"
#include "processing/run/parameters.h"
#include "processing/writing/outputs.h"

namespace tl {

void declareModel(const Parameters &parameters);
/// MAX_ACTIVE, MIN_DURATION, MIN_HIDDEN, RETURN_AFTER and RETURN_COST.
void declareLimits(const Parameters &parameters);
/// TIME_LIMIT, SEED and TARGET_GAP.
void declareEffort(const Parameters &parameters);

/// An algorithm with no MODEL or SOLVER gets the default.
Rules readRules(const Run &run);
SolveOptions readSolveOptions(const Run &run);

/// Solves, and words whatever the user must know of it.
Solution solveAndWarn(const InstanceTable &table, const SolveOptions &options, const Run &run,
                      const Control &control);

inline QVariant orEmpty(std::optional<double> value) {
  return value ? QVariant(*value) : QVariant();
}

/// The solver options, and the step that turns an instance into activities.
class SolveStep {
public:
  static void declare(const Parameters &parameters);
  static void declareOutputs(const Parameters &parameters);
  explicit SolveStep(const Run &run);

  /// Takes the progress bar from `fromPercent` to 90, and sums the result up over `period`.
  Solution run(const InstanceTable &table, Span period, const Run &run, double fromPercent) const;
  void write(const InstanceTable &table, const Solution &solution, Outputs &outputs) const;

private:
  SolveOptions mOptions;
};

} // namespace tl
