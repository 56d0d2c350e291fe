#pragma once

#include "core/run/control.h"
#include "core/run/random.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The settings of the annealer that differ between kinds of problem. Each strategy has its own.
///
/// Temperatures and losses are shares of the forced label's weight × the mean length of a visit. So each
/// weight has a temperature of its own, and labels of very different weights freeze together.
struct AnnealingTuning {
  double hideChance = 0; ///< The chance that a move on a shown label hides it.
  double keepOneEndChance =
      0;                      ///< The chance that a move extends a showing, and does not draw both ends anew.
  double wholeSpanChance = 0; ///< The chance that a move shows a label for a whole open span.
  /// A move is given up at once if it has lost more than this when the other labels have made way.
  double recoverableLoss = HUGE_VAL;
  double warmTemperature = 0;   ///< The temperature at which a warm run starts.
  double temperatureFactor = 1; ///< A factor on all temperatures.
  double workForChoices = 1;    ///< A factor on the work of a visit that has neighbours.
  /// The work of a visit also grows by `crowdingFactor` × (1 + its number of conflicts) ^ `crowdingExponent`.
  double crowdingFactor = 1;
  double crowdingExponent = 0;
};

struct AnnealingRun {
  /// How hot a run starts. A hotter one escapes from more local optima, and settles later.
  enum class Temperature {
    Hot,  ///< For a run that starts from nothing.
    Warm, ///< For a fair start.
    Mild, ///< For a start that is nearly as good as it gets.
    Zero, ///< The run only goes uphill.
  };

  double work = 0;
  const Plan *start = nullptr; ///< A valid plan to go on from, if there is one.
  Temperature temperature = Temperature::Hot;
  std::vector<VisitId> region = {}; ///< If any visits are given, `anneal` changes only these.
};

/// Returns the work that one annealing run normally gets. It is linear in the length of a route.
double usualAnnealingWork(const Problem &problem, const AnnealingTuning &tuning);

/// Simulated annealing over valid plans. A run that the deadline cuts off ends with a few moves uphill,
/// and so still returns a fair plan.
Plan anneal(const Problem &problem, const AnnealingTuning &tuning, const AnnealingRun &run, Random random,
            const Deadline &deadline);

/// Does one run on all cores, with the same result on any number of them. In each of many rounds, regions of
/// the problem that do not touch are annealed side by side, and the borders move from round to round. The
/// problem must have no k, under which all labels of a time are neighbours.
Plan annealInRegions(const Problem &problem, const AnnealingTuning &tuning, const AnnealingRun &run,
                     Random random, const Deadline &deadline);

} // namespace tl
