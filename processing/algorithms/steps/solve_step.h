#pragma once

#include "processing/algorithms/steps/solve_options.h"
#include "processing/film/edits/edited_table.h"
#include "processing/film/edits/notes.h"
#include "processing/output/writing/outputs.h"

namespace tl {

/// Each also words whatever the user must know of it.
EditedTable editAndWarn(const LabelIndex &index, const EditRows &rows, EditedTable::Stops stops,
                        const Rules &rules, const Showings &kept, const Run &run, const Control &control);
Solution solveAndWarn(const Instance &instance, const SolveOptions &options, const Run &run,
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

  const Rules &rules() const { return mOptions.rules; }
  /// Before the work: fails if the solver cannot follow these.
  void check(const Notes &notes) const;

  struct Result {
    Solution solution;
    Scheduled scheduled;
    QVariant changed; ///< Null with no earlier plan.
  };
  /// Takes the progress bar from `fromPercent` to 90. The camera may be null.
  Result run(const InstanceTable &table, const Notes &notes, const Camera *camera, const Run &run,
             double fromPercent) const;
  static void write(const InstanceTable &table, const Result &result, Outputs &outputs);

private:
  SolveOptions mOptions;
};

} // namespace tl
