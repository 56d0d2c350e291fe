#include "core/solvers/paper/candidate_graph.h"

namespace tl {

CandidateGraph::CandidateGraph(const Problem &problem, const Control &control)
    : mProblem(problem), mChoices(problem, control), mDraft(problem),
      mIsSwappedOut(problem.visits.size()), mCounts{Counts(problem.entries.size()),
                                                    Counts(problem.entries.size())} {
  for (const VisitId visit : problem.visits.ids())
    markStale(visit);
}

void CandidateGraph::markStale(VisitId visit) {
  const EntryId entry = soleEntryOf(visit);
  for (Counts &counts : mCounts) {
    if (!counts.isStale[entry])
      counts.stale.push_back(entry);
    counts.isStale[entry] = 1;
  }
}

/// Lists what blocks an entry, in time order. A rival blocks it too, for its showing and the pause around
/// that.
void CandidateGraph::collectBlocks(EntryId entry) {
  const std::span<const Draft::Block> ofConflicts = mDraft.blocksOf(entry);
  mBlocks.assign(ofConflicts.begin(), ofConflicts.end());
  for (const VisitId rival : mProblem.rivals[soleVisitOf(entry)]) {
    if (!mDraft.hullOf(rival).empty())
      mBlocks.push_back({.span = mDraft.hullOf(rival).grown(mProblem.pause()), .other = rival});
  }
  if (mBlocks.size() > ofConflicts.size())
    std::ranges::stable_sort(mBlocks, {}, &Draft::Block::span);
}

/// Calls `found(family)` for each span between the collected blocks, as if the `ignored` visit were not
/// shown.
template <typename Found>
void CandidateGraph::forEachFamilyBetweenBlocks(EntryId entry, VisitId ignored, Time shortest, Found found) {
  mDraft.addWork(mBlocks.size() + 2);
  Span rest = mProblem.entries[entry].span;
  for (const Draft::Block &block : mBlocks) {
    if (block.other == ignored)
      continue;
    if (rest.before(block.span).length() >= shortest)
      found(Family{.span = rest.before(block.span), .shortest = shortest});
    rest = rest.after(block.span);
  }
  if (rest.length() >= shortest)
    found(Family{.span = rest, .shortest = shortest});
}

/// Calls `found(family)` for families that together hold just the entry's candidates in a pool.
template <typename Found>
void CandidateGraph::forEachFamily(Pool pool, EntryId entry, Found found) {
  const Span shown = shownSpanOf(entry);
  if (!shown.empty() && pool == Additions)
    return;
  collectBlocks(entry);
  if (pool == Additions || !shown.empty()) {
    // The one neighbour of a shown entry's candidates is its own showing, which they must outlast.
    forEachFamilyBetweenBlocks(entry, VisitId::none(), shown.length() + 1, found);
    return;
  }
  // Swaps are drawn only when nothing can be added, so each candidate here does meet the label that is
  // ignored.
  const Problem::Entry &own = mProblem.entries[entry];
  for (auto block = mBlocks.begin(); block != mBlocks.end(); ++block) {
    const VisitId other = block->other;
    if (std::ranges::find(mBlocks.begin(), block, other, &Draft::Block::other) != block)
      continue;
    const double lengthOfEqualWorth = mProblem.worth(soleEntryOf(other), mDraft.hullOf(other)) / own.weight;
    if (lengthOfEqualWorth > double(own.span.length()))
      continue;
    constexpr double kRounding = 1e-6;
    const double shortest = mIsSwappedOut[own.visit] ? std::floor(lengthOfEqualWorth + kRounding) + 1
                                                     : std::ceil(lengthOfEqualWorth - kRounding);
    forEachFamilyBetweenBlocks(entry, other, Time(shortest), found);
  }
}

/// Calls `found(end, starts)` for each end of a candidate of the family, with all starts that go with it.
template <typename Found>
void CandidateGraph::forEachEnd(EntryId entry, const Family &family, Found found) {
  const int firstStart =
      std::max(mChoices.starts(entry).first, mChoices.startedBy(entry, family.span.start - 1) + 1);
  const int firstEnd = std::max(mChoices.ends(entry).first,
                                mChoices.endedBy(entry, family.span.start + family.shortest - 1) + 1);
  const int lastEnd = mChoices.endedBy(entry, family.span.end);
  mDraft.addWork(12 + std::max(0, lastEnd - firstEnd));
  int nextStart = firstStart;
  for (int end = firstEnd; end <= lastEnd; ++end) {
    const Choices::Range partners = mChoices.startsFor(end);
    while (nextStart <= partners.last && mChoices.time(nextStart) + family.shortest <= mChoices.time(end))
      ++nextStart;
    const Choices::Range starts{.first = std::max(firstStart, partners.first), .last = nextStart - 1};
    if (!starts.empty())
      found(end, starts);
  }
}

double CandidateGraph::countIn(EntryId entry, const Family &family) {
  double count = 0;
  forEachEnd(entry, family, [&](int, Choices::Range starts) { count += starts.size(); });
  return count;
}

double CandidateGraph::count(Pool pool) {
  Counts &counts = mCounts[pool];
  for (const EntryId entry : counts.stale) {
    counts.isStale[entry] = 0;
    double own = 0;
    forEachFamily(pool, entry, [&](const Family &family) { own += countIn(entry, family); });
    const double change = own - counts.ofEntry[entry];
    if (change == 0)
      continue;
    counts.ofEntry[entry] = own;
    counts.total += change;
    for (int node = entry + 1; node <= mProblem.entryCount(); node += node & -node)
      counts.tree[node] += change;
  }
  counts.stale.clear();
  return counts.total;
}

CandidateGraph::Candidate CandidateGraph::at(Pool pool, double rank) {
  // The descent through the Fenwick tree leaves the rank within the entry.
  const std::vector<double> &tree = mCounts[pool].tree;
  int entriesBefore = 0;
  for (int step = int(std::bit_floor(tree.size())); step > 0; step /= 2) {
    const int node = entriesBefore + step;
    if (node < int(tree.size()) && tree[node] <= rank) {
      rank -= tree[node];
      entriesBefore = node;
    }
  }
  Candidate found{.entry = EntryId(entriesBefore), .span = {}};
  forEachFamily(pool, found.entry, [&](const Family &family) {
    forEachEnd(found.entry, family, [&](int end, Choices::Range starts) {
      if (rank >= 0 && rank < starts.size())
        found.span = {mChoices.time(starts.first + int(rank)), mChoices.time(end)};
      rank -= starts.size();
    });
  });
  return found;
}

CandidateGraph::Candidate CandidateGraph::drawAny(Random &random) {
  const EntryId entry(random.below(mProblem.entryCount()));
  const Choices::Range ends = mChoices.ends(entry);
  mDraft.addWork(4);
  if (ends.empty())
    return {};
  const int end = ends.first + random.below(ends.size());
  const Choices::Range starts = mChoices.startsFor(end);
  const int start = starts.first + random.below(starts.size());
  return {.entry = entry, .span = {mChoices.time(start), mChoices.time(end)}};
}

double CandidateGraph::degree(const Candidate &candidate) {
  std::vector<std::pair<EntryId, Span>> meetings;
  mChoices.forEachOverlap(candidate.entry, [&](EntryId other, Span overlap) {
    if (overlap.overlaps(candidate.span))
      meetings.emplace_back(other, overlap.intersection(candidate.span));
  });
  std::sort(meetings.begin(), meetings.end());
  const auto countWithin = [&](EntryId entry, Span span) {
    return span.empty() ? 0 : countIn(entry, {.span = span, .shortest = 1});
  };
  double degree = countWithin(candidate.entry, Span::always()) - 1;
  // All candidates of another entry are neighbours, but for those that lie between the meetings with it.
  auto meeting = meetings.begin();
  while (meeting != meetings.end()) {
    const EntryId other = meeting->first;
    Span rest = mProblem.entries[other].span;
    degree += countWithin(other, rest);
    for (; meeting != meetings.end() && meeting->first == other; ++meeting) {
      degree -= countWithin(other, rest.before(meeting->second));
      rest = rest.after(meeting->second);
    }
    degree -= countWithin(other, rest);
  }
  return degree;
}

void CandidateGraph::assign(VisitId visit, Span shown) {
  mDraft.assign(visit, VisitPlan(soleEntryOf(visit), shown));
  markStale(visit);
  // A change of worth matters to every label that this one blocks, even where the block stays.
  for (const Problem::Link &link : mProblem.links[visit])
    markStale(link.other);
  for (const VisitId rival : mProblem.rivals[visit])
    markStale(rival);
}

void CandidateGraph::insert(const Candidate &candidate) {
  collectBlocks(candidate.entry);
  for (const Draft::Block &block : mBlocks) {
    if (block.span.overlaps(candidate.span) && !mDraft.hullOf(block.other).empty()) {
      assign(block.other, {});
      mIsSwappedOut[block.other] = 1;
      mSwappedOut.push_back(block.other);
    }
  }
  assign(soleVisitOf(candidate.entry), candidate.span);
}

void CandidateGraph::allowSwapsBack() {
  for (const VisitId visit : mSwappedOut) {
    mIsSwappedOut[visit] = 0;
    markStale(visit);
  }
  mSwappedOut.clear();
}

} // namespace tl
