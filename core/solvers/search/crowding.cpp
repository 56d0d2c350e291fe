#include "core/solvers/search/crowding.h"

#include "core/run/parallel.h"

namespace tl {
namespace {

/// Returns how much a visit counts as a neighbour. That falls with the number of labels that its places
/// usually overlap.
float importanceAsNeighbour(const NegotiationGrid &grid, VisitId visit) {
  std::int64_t blockedSlots = 0;
  for (const NegotiationGrid::PlaceSlots blocked : grid.allBlocked(visit))
    blockedSlots += blocked.to - blocked.from;
  std::int64_t openSlots = 1;
  for (const NegotiationGrid::Opening &opening : grid.openingsOf(visit))
    openSlots += opening.isIdle ? 0 : opening.placeSlots.to - opening.placeSlots.from;
  const double usualNeighbours = double(blockedSlots) / double(openSlots) / grid.placeCount();
  return float(1 / std::cbrt(1 + usualNeighbours));
}

std::vector<std::uint8_t> crowdingTableOf(const NegotiationGrid &grid, VisitId visit,
                                          const IdVector<VisitId, float> &importances) {
  const std::size_t width = std::size_t(grid.groupCount()) * Float8::kWidth;
  // Each entry first holds how the crowding changes at its slot, so that a block of any length writes two.
  std::vector<float> steps((grid.slotCountOf(visit) + 1) * width);
  const std::span<const Problem::Link> links = grid.problem().links[visit];
  for (int position = 0; position < std::ssize(links); ++position) {
    const VisitId other = links[position].other;
    const float ofOnePlace = Crowding::kStepsPerNeighbour * grid.shareAtStake(visit, other) *
                             importances[other] / float(grid.placeCount());
    for (int otherPlace = 0; otherPlace < grid.placeCount(); ++otherPlace) {
      for (const NegotiationGrid::PlaceSlots blocked : grid.blockedBy(visit, position, otherPlace)) {
        steps[blocked.from * width + blocked.placeRank] += ofOnePlace;
        steps[blocked.to * width + blocked.placeRank] -= ofOnePlace;
      }
    }
  }
  std::vector<std::uint8_t> table(steps.size() - width);
  for (std::size_t entry = 0; entry < table.size(); ++entry) {
    constexpr float kLargestEntry = 255;
    table[entry] = std::uint8_t(std::clamp(steps[entry] + 0.5F, 0.0F, kLargestEntry));
    steps[entry + width] += steps[entry];
  }
  return table;
}

} // namespace

Crowding::Crowding(const NegotiationGrid &grid, const Control &control)
    : mTables(grid.problem().visits.size()) {
  IdVector<VisitId, float> importances(mTables.size());
  parallelFor(mTables.size(), control, [&](std::size_t index) {
    const auto visit = VisitId(int(index));
    importances[visit] = importanceAsNeighbour(grid, visit);
  });
  parallelFor(mTables.size(), control, [&](std::size_t index) {
    const auto visit = VisitId(int(index));
    mTables[visit] = crowdingTableOf(grid, visit, importances);
  });
}

} // namespace tl
