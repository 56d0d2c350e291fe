#pragma once

#include "core/solvers/problem/problem.h"

namespace tl {

/// The settings of a negotiation that differ between kinds of problem. A setting with a first and a last
/// value goes from the one to the other in equal ratios.
///
/// A *penalty* is what one slot of overlap costs each of two labels, as a share of the lighter one's weight.
struct NegotiationTuning {
  /// The usual length of a slot is divided by this. Shorter slots are truer to the exact times, but slower.
  double fineness = 1;
  /// No penalty between two labels is lower than this. While it is low, labels lie over each other and move
  /// freely. As the least penalty rises, the labels settle, much as they do when annealing cools.
  double firstLeastPenalty = 0.17;
  double lastLeastPenalty = 1.4;
  /// The share by which a penalty rises for an overlap of one slot. It rises less for a longer one, which
  /// costs more already.
  float penaltyRise = 0.14F;
  /// The share of a penalty above the least that is forgotten in a round.
  float forgetting = 0.06F;
  /// After this share of the work nothing is forgotten any more, so that the overlaps die out.
  double closingFrom = 0.88;
  /// The largest random cost that a label puts on each of its places for one round.
  double firstNoise = 0.15;
  double lastNoise = 0.045;
  /// What a slot costs at the start for each neighbour that `Crowding` counts. The cost fades away by the
  /// closing.
  double costOfCrowding = 0.26;
  /// A label that overlaps nothing and stays as it is skips about so many more rounds each time.
  double skipGrowth = 0.9;
};

/// Returns the settings that suit a problem. They were found by a random search for the highest total in
/// equal time, on drives through Helsinki and Monaco with few and with many labels.
inline NegotiationTuning negotiationTuningFor(const Problem &problem) {
  constexpr std::size_t kLeastLinksInCrowd = 30;
  NegotiationTuning tuning;
  if (problem.hasLimit()) {
    // The labels compete for k and hardly for room, and a gap between two showings wastes one of the k.
    tuning = {.fineness = 1.4,
              .firstLeastPenalty = 0.12,
              .lastLeastPenalty = 1.6,
              .penaltyRise = 0.1F,
              .forgetting = 0.06F,
              .closingFrom = 0.8,
              .firstNoise = 0.075,
              .lastNoise = 0.03,
              .costOfCrowding = 0,
              .skipGrowth = 0.5};
  } else if (problem.rules.changeCost > 0) {
    // Most showings are whole presences, and each overlap also costs a share of a change.
    tuning = {.fineness = 0.75,
              .lastLeastPenalty = 1,
              .penaltyRise = 0.1F,
              .forgetting = 0.075F,
              .costOfCrowding = 0.1,
              .skipGrowth = 0.55};
  } else if (problem.linkCount() >= kLeastLinksInCrowd * problem.visits.size()) {
    // Most of a turn goes into the neighbours, so more slots cost little.
    tuning.fineness = 1.6;
  }
  if (problem.rules.changeCost > 0) {
    // Labels are slower to move where that costs a change, so they need more noise, and penalties that last.
    tuning.firstNoise *= 3;
    tuning.lastNoise *= 3;
    tuning.forgetting /= 2;
  }
  return tuning;
}

} // namespace tl
