#include "core/solvers/regions.h"

namespace tl {
namespace {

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

std::vector<std::vector<int>> Regions::cut(int count, double shift) const {
  const auto size = std::int64_t(mOrder.size());
  std::vector<std::vector<int>> parts(count);
  std::vector<int> partOf(mProblem.visits.size(), -1);
  for (std::int64_t rank = 0; rank < size; ++rank) {
    const int visit = mOrder[(rank + std::int64_t(shift * double(size))) % size];
    const int part = int(rank * count / size);
    bool isOnBorder = false;
    forEachNeighbour(mProblem, visit,
                     [&](int other) { isOnBorder |= partOf[other] >= 0 && partOf[other] != part; });
    if (!isOnBorder)
      parts[partOf[visit] = part].push_back(visit);
  }
  return parts;
}

} // namespace tl
