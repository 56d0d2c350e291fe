#pragma once

#include "core/solvers/solve.h"
#include "processing/film/model/film_labels.h"

namespace tl {

/// One solver in one model.
struct Trial {
  Model model = Model::AM3;
  Solver solver = Solver::Automatic;
  std::optional<Solution> solution = {}; ///< Nothing where the solver does not apply.
  ScheduleSummary summary = {};
  double quality = 1; ///< As a share of the best in its model.
  QString note = {};
};

/// A page with no scripts and no links.
QString comparisonReport(const FilmLabels &labels, const SolveOptions &options,
                         const std::vector<Trial> &trials);

} // namespace tl
