#pragma once

#include "core/solvers/solve.h"
#include "processing/film/model/film_labels.h"

namespace tl {

/// A trial is one run of one solver in one model.
struct Trial {
  Model model = Model::AM3;
  Solver solver = Solver::Automatic;
  /// There is no solution where the solver does not apply.
  std::optional<Solution> solution = {};
  ScheduleSummary summary = {};
  /// The quality is the solution's total as a share of the best in its model.
  double quality = 1;
  QString note = {};
};

/// Returns an HTML page that compares the trials. It has no scripts and no links.
QString comparisonReport(const FilmLabels &labels, const SolveOptions &options,
                         const std::vector<Trial> &trials);

} // namespace tl
