#pragma once

#include "core/model/instance.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// The numbers that an instance's visits and presences have in their problems.
struct LocalIds {
  std::vector<VisitId> ofVisit;
  IdVector<PresenceId, EntryId> ofPresence; ///< A presence that can never be shown has none.
};

/// Fills in the links of a problem that has its visits and entries, and what each link blocks. `conflicts`
/// are the indices of its conflicts in the instance, and are sorted in place. Throws Cancelled.
void addLinks(Problem &problem, const Instance &instance, std::span<int> conflicts, const LocalIds &local,
              const Control &control);

} // namespace tl
