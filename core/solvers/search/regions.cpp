#include "core/solvers/search/regions.h"

namespace tl {
namespace {

/// A visit takes as much work by itself as so many of its links do.
constexpr int kWorkOfVisitInLinks = 20;

template <typename Found>
void forEachNeighbour(const Problem &problem, VisitId visit, Found found) {
  for (const Problem::Link &link : problem.links[visit])
    found(link.other);
  for (const VisitId rival : problem.rivals[visit])
    found(rival);
}

std::vector<VisitId> breadthFirstFrom(const Problem &problem, VisitId first) {
  std::vector<VisitId> order{first};
  VisitFlags isSeen(problem.visits.size());
  isSeen[first] = 1;
  for (std::size_t next = 0; next < order.size(); ++next) {
    forEachNeighbour(problem, order[next], [&](VisitId other) {
      if (!isSeen[other])
        order.push_back(other);
      isSeen[other] = 1;
    });
  }
  return order;
}

} // namespace

Regions::Regions(const Problem &problem) : mProblem(problem) {
  const VisitId farEnd = breadthFirstFrom(problem, VisitId(0)).back();
  mOrder = breadthFirstFrom(problem, farEnd);
}

Regions::Parts Regions::cut(int count, double shift) const {
  const auto allWork = std::int64_t(mProblem.linkCount() + kWorkOfVisitInLinks * mOrder.size());
  const auto firstRank = std::size_t(shift * double(mOrder.size()));
  Parts parts(count);
  std::int64_t work = 0;
  for (std::size_t rank = 0; rank < mOrder.size(); ++rank) {
    const VisitId visit = mOrder[(firstRank + rank) % mOrder.size()];
    parts[work * count / allWork].push_back(visit);
    work += std::ssize(mProblem.links[visit]) + kWorkOfVisitInLinks;
  }
  return parts;
}

Regions::Parts Regions::cutApart(int count, double shift) const {
  const Parts whole = cut(count, shift);
  Parts parts(count);
  IdVector<VisitId, int> partOf(mProblem.visits.size(), -1);
  for (int part = 0; part < count; ++part) {
    for (const VisitId visit : whole[part]) {
      bool touchesEarlierPart = false;
      forEachNeighbour(mProblem, visit, [&](VisitId other) {
        touchesEarlierPart |= partOf[other] >= 0 && partOf[other] != part;
      });
      if (touchesEarlierPart)
        continue;
      partOf[visit] = part;
      parts[part].push_back(visit);
    }
  }
  return parts;
}

} // namespace tl
