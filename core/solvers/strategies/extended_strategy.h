#pragma once

#include "core/solvers/bounds/slot_relaxation.h"
#include "core/solvers/strategies/strategy.h"

namespace tl {

/// The strategy for a problem with places, returns or demands, where a negotiation does not suit.
///
/// It starts with hot annealing, in regions if the problem is large, and improves a plan by warm annealing.
/// Its bound is the slot relaxation. That narrows no choices, so CBC gets only small problems, and gets them
/// whole.
class ExtendedStrategy : public Strategy {
public:
  /// Places and returns make for finer moves, and so for lower temperatures and more work.
  static constexpr AnnealingTuning kTuning{.hideChance = 0.1,
                                           .keepOneEndChance = 0.3,
                                           .wholeSpanChance = 0.15,
                                           .warmTemperature = 0.05,
                                           .temperatureFactor = 0.25,
                                           .workForChoices = 6,
                                           .crowdingExponent = 0.4};

  explicit ExtendedStrategy(const Problem &problem, double firstImprovementEffort = 0.25);

  bool usesAllCores() const override;
  Improver improver(const Plan &incumbent) const override;
  std::optional<Plan> polish(const Plan &incumbent, const Polishing &polishing) const override;
  BoundResult tighten(const BoundRound &round, const Deadline &deadline) override;
  const Choices *choicesForIlp(int mostVariables, const Control &control) override;
  std::vector<Row> bindingRows() const override;

private:
  std::unique_ptr<SlotRelaxation> mRelaxation;
  std::unique_ptr<Choices> mChoices;
};

} // namespace tl
