#pragma once

#include "core/run/random.h"
#include "core/solvers/search/crowding.h"
#include "core/solvers/search/negotiation_tuning.h"

#include <optional>

namespace tl {

/// Finds good valid plans in rounds in which labels may overlap for a penalty. In each round every label
/// takes its best showings, and the penalty rises between those that still overlap. So a label that wants a
/// place pushes its holder on to another, and that one pushes the next, which the annealer's moves cannot do.
/// Routers for chips know the method as negotiated congestion.
///
/// Under k, labels also pay a price for each slot of time, and take their turns on one core. Otherwise a
/// large problem uses all cores, with the same result on any number of them.
class Negotiator {
public:
  /// Returns about how much work one round takes.
  static double workOfRound(const Problem &problem);
  /// Returns about how much work it takes to make a negotiator.
  static double workToPrepare(const Problem &problem);

  /// Works out what all negotiations of a problem share. The problem must outlive this. Throws Cancelled.
  Negotiator(const Problem &problem, const Control &control);

  /// Negotiates from nothing, with this much work. Several threads may call this at once.
  Plan negotiate(double work, Random random, const Deadline &deadline) const;
  /// Does only the later part of a negotiation, from a valid plan. The result is like that plan in many
  /// parts, and better in some.
  Plan renegotiate(const Plan &start, double work, Random random, const Deadline &deadline) const;

private:
  Plan run(const Plan &start, double firstProgress, double work, Random random,
           const Deadline &deadline) const;

  NegotiationTuning mTuning;
  NegotiationGrid mGrid;
  std::optional<Crowding> mCrowding; ///< This exists only if the tuning gives crowding a cost.
};

} // namespace tl
