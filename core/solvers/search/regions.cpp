#include "core/solvers/search/regions.h"

namespace tl {
namespace {

/// In links.
constexpr int kWorkOfVisit = 20;

template <typename Visit>
void forEachNeighbour(const Problem &problem, int visit, Visit found) {
  for (const Problem::Link &link : problem.links[visit])
    found(link.other);
  for (const int rival : problem.rivals[visit])
    found(rival);
}

std::vector<int> breadthFirstFrom(const Problem &problem, int first) {
  std::vector<int> order{first};
  std::vector<char> isSeen(problem.visits.size());
  isSeen[first] = 1;
  for (std::size_t next = 0; next < order.size(); ++next) {
    forEachNeighbour(problem, order[next], [&](int other) {
      if (!isSeen[other])
        order.push_back(other);
      isSeen[other] = 1;
    });
  }
  return order;
}

} // namespace

Regions::Regions(const Problem &problem)
    : mProblem(problem), mOrder(breadthFirstFrom(problem, breadthFirstFrom(problem, 0).back())) {}

Regions::Parts Regions::cut(int count, double shift) const {
  const auto workOf = [&](int visit) { return std::int64_t(mProblem.links[visit].size()) + kWorkOfVisit; };
  const auto allWork = std::int64_t(mProblem.links.items().size() + kWorkOfVisit * mOrder.size());
  Parts parts(count);
  std::int64_t work = 0;
  for (std::size_t rank = 0; rank < mOrder.size(); ++rank) {
    const int visit = mOrder[(rank + std::size_t(shift * double(mOrder.size()))) % mOrder.size()];
    parts[work * count / allWork].push_back(visit);
    work += workOf(visit);
  }
  return parts;
}

Regions::Parts Regions::cutApart(int count, double shift) const {
  Parts parts = cut(count, shift);
  std::vector<int> partOf(mProblem.visits.size(), -1);
  for (int part = 0; part < count; ++part) {
    std::erase_if(parts[part], [&](int visit) {
      bool isOnBorder = false;
      forEachNeighbour(mProblem, visit,
                       [&](int other) { isOnBorder |= partOf[other] >= 0 && partOf[other] != part; });
      partOf[visit] = isOnBorder ? -1 : part;
      return isOnBorder;
    });
  }
  return parts;
}

} // namespace tl
