#pragma once

#include "core/solvers/bounds/event_relaxation.h"
#include "core/solvers/cbc/worker_pool.h"

namespace tl {

/// A large neighbourhood search for a problem of the basic form. It frees a *window* of neighbouring entries,
/// holds all others still, and lets CBC solve that. Windows grow from where the plan differs most from the
/// relaxation's fractional one.
class WindowSearch {
public:
  /// Copies what it needs, so that the relaxation can go on meanwhile.
  WindowSearch(const EventRelaxation &relaxation, const Plan &incumbent);

  /// Solves so many windows, one after the other. The result is no worse than the plan.
  Plan improve(Plan plan, int windows, Random &random, WorkerPool &workers, const Deadline &deadline) const;

private:
  EntryId drawCentre(Random &random) const;
  EntryFlags drawWindow(Random &random) const;

  Choices mChoices;
  IdVector<EntryId, double>
      mDisagreement; ///< How far the incumbent is from the fractional plan in each entry.
};

} // namespace tl
