#pragma once

#include "core/solvers/bounds/rows.h"

namespace tl {

/// Collects clique rows, and drops those that another one implies. It compares only rows that were added
/// close together, which in a sweep finds nearly all.
class CliqueFilter {
public:
  /// An entry of a clique, with its variables "has started" and "has ended". The second may be
  /// Choices::kNone.
  struct Member {
    EntryId entry;
    int start = 0;
    int end = 0;
  };
  using Clique = std::vector<Member>;

  /// The choices must outlive this.
  explicit CliqueFilter(const Choices &choices)
      : mChoices(choices), mCliquesOf(choices.problem().entries.size()) {}

  /// The summands must be in the order of their entries.
  void add(const Row &row) {
    Clique clique;
    for (const Summand &summand : row.summands) {
      if (mChoices.hull(summand.entry).contains(summand.started))
        clique.push_back({.entry = summand.entry,
                          .start = mChoices.startedBy(summand.entry, summand.started),
                          .end = mChoices.endedBy(summand.entry, summand.ended)});
    }
    if (clique.size() < 2)
      return;
    for (const int other : recentCliquesOf(clique.front().entry)) {
      if (implies(mCliques[other], clique))
        return;
    }
    for (const Member &member : clique) {
      for (const int other : recentCliquesOf(member.entry)) {
        Clique &earlier = mCliques[other];
        if (!earlier.empty() && earlier.front().entry == member.entry && implies(clique, earlier))
          earlier.clear();
      }
      mCliquesOf[member.entry].push_back(int(mCliques.size()));
    }
    mCliques.push_back(std::move(clique));
  }

  /// A clique that a later one implies is left empty.
  const std::vector<Clique> &cliques() const { return mCliques; }

private:
  static constexpr std::size_t kMostCompared = 60;

  std::span<const int> recentCliquesOf(EntryId entry) const {
    const std::span<const int> all = mCliquesOf[entry];
    return all.last(std::min(all.size(), kMostCompared));
  }

  /// Whether each member of `weak` counts for no more than its match in `strong`.
  static bool implies(const Clique &strong, const Clique &weak) {
    auto match = strong.begin();
    for (const Member &member : weak) {
      while (match != strong.end() && match->entry < member.entry)
        ++match;
      if (match == strong.end() || match->entry != member.entry || match->start < member.start ||
          match->end > member.end)
        return false;
    }
    return true;
  }

  const Choices &mChoices;
  std::vector<Clique> mCliques;
  IdVector<EntryId, std::vector<int>> mCliquesOf;
};

} // namespace tl
