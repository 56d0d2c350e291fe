#pragma once

#include "core/solvers/bounds/relaxation.h"
#include "core/solvers/cbc/worker_pool.h"

namespace tl {

/// Improves a schedule by solving small windows of it exactly, with everything outside held still. Windows
/// grow from where the schedule differs most from the relaxation's fractional one.
class Windows {
public:
  /// Copies what it needs, so the relaxation can go on meanwhile.
  Windows(const Relaxation &relaxation, const Schedule &schedule);

  Schedule improve(Schedule schedule, int count, Random &random, WorkerPool &workers,
                   const Deadline &deadline) const;

private:
  std::vector<char> choose(Random &random) const;

  Choices mChoices;
  std::vector<double> mDoubt;
};

/// CBC and the bounds cannot see a label that is a billion times lighter than its neighbour. This solves the
/// lighter labels again at their own scale, with the heavier ones held still.
Schedule polishLightLabels(const Problem &problem, Schedule schedule, int nodeLimit, WorkerPool &workers,
                           const Deadline &deadline);

} // namespace tl
