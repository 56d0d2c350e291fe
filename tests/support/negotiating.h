#pragma once

#include "core/solvers/search/negotiation.h"
#include "tests/support/solving.h"

namespace tl::test {

/// Returns the plan of a negotiation alone, with the work of about so many rounds.
inline Plan negotiated(const Problem &problem, double rounds, int threads = 1) {
  const Control control = onThreads(threads);
  return Negotiator(problem, control)
      .negotiate(rounds * Negotiator::workOfRound(problem), Random(1), Deadline(control, HUGE_VAL));
}

} // namespace tl::test
