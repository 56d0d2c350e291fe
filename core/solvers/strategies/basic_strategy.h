#pragma once

#include "core/solvers/bounds/event_relaxation.h"
#include "core/solvers/strategies/strategy.h"

namespace tl {

/// The strategy for the paper's AM2 without k, on which those for the other problems of the basic form build.
///
/// It starts with hot annealing. It improves a plan by warm annealing, and then by CBC on windows. Its bound
/// is the event relaxation, which also narrows the choices until CBC can take all that is left.
class BasicStrategy : public Strategy {
public:
  static constexpr AnnealingTuning kTuning{
      .hideChance = 0.2, .keepOneEndChance = 0.3, .warmTemperature = 0.05, .crowdingExponent = 0.4};

  explicit BasicStrategy(const Problem &problem, const AnnealingTuning &tuning = kTuning);

  Improver improver(const Plan &incumbent) const override;
  std::optional<Plan> polish(const Plan &incumbent, const Polishing &polishing) const override;
  BoundResult tighten(const BoundRound &round, const Deadline &deadline) override;
  const Choices *choicesForIlp(int mostVariables, const Control &control) override;
  std::vector<Row> bindingRows() const override;

protected:
  /// This is null until `tighten` has had the time to set it up.
  const EventRelaxation *relaxation() const { return mRelaxation.get(); }

private:
  std::unique_ptr<EventRelaxation> mRelaxation;
};

} // namespace tl
