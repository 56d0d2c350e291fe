#pragma once

#include "core/solvers/search/negotiation_grid.h"

namespace tl {

/// The showings of every visit, in the slots of a negotiation. They may overlap.
using SlotPlan = IdVector<VisitId, NegotiationGrid::SlotShowings>;

/// Returns a plan in slots. Each showing keeps the slots that it fills, so that no two come to overlap.
SlotPlan slotPlanOf(const Plan &plan, const NegotiationGrid &grid);

/// Goes from slots back to a valid plan in exact times. The labels keep what is free of their showings, pins
/// and heavy ones first, and then a repair finds their causes.
Plan exactPlanOf(const SlotPlan &slotPlan, const NegotiationGrid &grid);

} // namespace tl
