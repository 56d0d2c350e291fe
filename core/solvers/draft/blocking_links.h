#pragma once

#include "core/solvers/problem/problem.h"

#include <bit>

namespace tl {

/// One bit for each link of a problem, which says whether the other label is shown during it. Few bits are
/// set even where conflicts are many, so it is quick to find what is in a visit's way.
class BlockingLinks {
public:
  explicit BlockingLinks(const Problem &problem)
      : mProblem(&problem), mWords(problem.linkCount() / kWordSize + 1) {}

  /// `link` is a flat index.
  void set(unsigned link, bool isBlocking) {
    const std::uint64_t bit = std::uint64_t(1) << (link % kWordSize);
    std::uint64_t &word = mWords[link / kWordSize];
    word = isBlocking ? word | bit : word & ~bit;
  }

  /// Calls `found(link)` for each blocking link of a visit, in the order of their starts, until it returns
  /// false.
  template <typename Found>
  void forEach(VisitId visit, Found found) const {
    constexpr std::uint64_t kAllBits = ~std::uint64_t(0);
    const unsigned first = mProblem->links.first(visit);
    const unsigned pastLast = mProblem->links.pastLast(visit);
    const Problem::Link *links = mProblem->links.items().data();
    // The first word may begin with the links of earlier visits.
    std::uint64_t mask = kAllBits << (first % kWordSize);
    for (unsigned word = first / kWordSize; word * kWordSize < pastLast; ++word) {
      for (std::uint64_t bits = mWords[word] & mask; bits != 0; bits &= bits - 1) {
        const unsigned index = word * kWordSize + std::countr_zero(bits);
        if (index >= pastLast || !found(links[index]))
          return;
      }
      mask = kAllBits;
    }
  }

  /// Returns the visit's earliest blocking link, or null if it has none.
  const Problem::Link *firstOf(VisitId visit) const {
    const Problem::Link *first = nullptr;
    forEach(visit, [&](const Problem::Link &link) {
      first = &link;
      return false;
    });
    return first;
  }

private:
  static constexpr unsigned kWordSize = 64;

  const Problem *mProblem;
  std::vector<std::uint64_t> mWords;
};

} // namespace tl
